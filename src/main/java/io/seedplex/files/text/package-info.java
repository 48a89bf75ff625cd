/**
 * The lowest level of reading a file. It turns bytes into lines, XML elements, numbers and times,
 * whatever the compression and encoding, and logs what had to be guessed.
 */
@NullMarked
package io.seedplex.files.text;

import org.jspecify.annotations.NullMarked;
