/**
 * Files that arrive over HTTP. They are read as {@code seedplex load} reads them, described for a
 * preview, and sent to the input topics. Nothing is kept between two requests.
 */
@NullMarked
package io.seedplex.upload;

import org.jspecify.annotations.NullMarked;
