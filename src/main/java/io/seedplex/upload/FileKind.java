package io.seedplex.upload;

import io.seedplex.model.Keyword;

/** What an uploaded file holds. The words are those of a manifest's fields. */
public enum FileKind implements Keyword {
  /** A graph file, or a manifest, or a file that one of these names. */
  EDGES,
  OVERLAPS,
  ACCOUNTS,
  ADOPTIONS
}
