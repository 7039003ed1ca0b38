/** Two-channel banks and wavelets, which {@link dev.polyband.tree.TreeBank} builds on, and their lattice and lifting forms. */
@NullMarked
package dev.polyband.design.twochannel;

import org.jspecify.annotations.NullMarked;
