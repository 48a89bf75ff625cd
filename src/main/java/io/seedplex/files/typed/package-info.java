/**
 * The readers of tables whose cells have types: Parquet, .xlsx workbooks and JSON records. Each
 * gives rows of text, so that the rules for headings, numbers and times are those of a CSV file.
 */
@NullMarked
package io.seedplex.files.typed;

import org.jspecify.annotations.NullMarked;
