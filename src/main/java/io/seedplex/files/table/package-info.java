/**
 * Reads tables, whether they are delimited text such as CSV or rows of typed cells. It detects the
 * delimiter and the header, works out from the headings what each column holds, and splits rows
 * into cells without copying them.
 */
@NullMarked
package io.seedplex.files.table;

import org.jspecify.annotations.NullMarked;
