/** The compact binary encoding of everything that is stored or sent between instances. */
@NullMarked
package io.seedplex.bytes;

import org.jspecify.annotations.NullMarked;
