/**
 * Reads tables, whether they are delimited text such as CSV or rows of typed cells. It detects the
 * delimiter and the header, matches headings to roles, and splits rows into cells without copying
 * them.
 */
@NullMarked
package io.seedplex.files.table;

import org.jspecify.annotations.NullMarked;
