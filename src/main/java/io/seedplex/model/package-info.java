/** The plain data types that all other packages share: layers, commands, results and limits. */
@NullMarked
package io.seedplex.model;

import org.jspecify.annotations.NullMarked;
