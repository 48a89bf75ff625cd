/** The settings that an operator can change: their definitions, and the reading of their values. */
@NullMarked
package io.seedplex.settings;

import org.jspecify.annotations.NullMarked;
