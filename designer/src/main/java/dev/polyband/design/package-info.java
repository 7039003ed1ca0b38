/** What the designer offers for every family: measurement, reports and export. Frequencies are fractions of π. */
@NullMarked
package dev.polyband.design;

import org.jspecify.annotations.NullMarked;
