package io.seedplex.files.text;

import org.jspecify.annotations.Nullable;

/**
 * A remark about how a file was read, such as a guess that was made or rows that were dropped. The
 * command {@code inspect --json} prints it, so the field names must not change.
 *
 * @param flag the command-line flag that changes this behaviour, if it was a guess or a default
 */
public record ReadNote(String text, @Nullable String flag) {}
