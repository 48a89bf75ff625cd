package io.seedplex.files.text;

import org.jspecify.annotations.Nullable;

/**
 * Something about how a file was read that its owner may not expect.
 *
 * @param flag what changes it, where it was a guess or a default
 */
public record ReadNote(String text, @Nullable String flag) {}
