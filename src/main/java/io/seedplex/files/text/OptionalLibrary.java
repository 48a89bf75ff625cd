package io.seedplex.files.text;

import io.seedplex.model.InputException;

/**
 * The libraries that only some formats need. The program {@code seedplex} has them all, but a
 * program that uses Seedplex as a Java library has only those that it adds itself.
 */
public enum OptionalLibrary {
  COMPRESS("org.apache.commons:commons-compress"),
  PARQUET("org.apache.parquet:parquet-column"),
  ZSTD("com.github.luben:zstd-jni"),
  SNAPPY("org.xerial.snappy:snappy-java"),
  LZ4("at.yawk.lz4:lz4-java"),
  BROTLI("org.brotli:dec");

  private final String artifact;

  OptionalLibrary(String artifact) {
    this.artifact = artifact;
  }

  /**
   * Returns the exception that refuses a file in {@code format} because this library could not be
   * loaded.
   */
  public InputException missing(String format, FileLog log) {
    return log.refusal("reading " + format + " needs " + artifact + " on the class path");
  }
}
