/**
 * The standard effects, set in Hz, dB and ms. They work on any bank and at any rate. The classes are public only so
 * that they can be found; use them through {@link dev.polyband.plugin.EffectChain}.
 */
@NullMarked
package dev.polyband.effects;

import org.jspecify.annotations.NullMarked;
