package io.seedplex.upload;

/**
 * The size of what a file holds once it is unpacked, as a {@link FileMeasurer} finds it.
 *
 * @param cells the stretches of text between delimiters, of which each may become an id or an edge
 */
record FileSize(long bytes, long cells) {
  static final FileSize NONE = new FileSize(0, 0);

  /** An id is held in a growing array, in its copy, and in the sorted table. */
  private static final int HEAP_PER_BYTE = 4;

  /** At worst, each cell of a graph file or of adoptions is a new id in a growing hash table. */
  private static final int HEAP_PER_GRAPH_CELL = 128;

  /** The readers of other tables keep objects for each id, to note repeated and unknown ones. */
  private static final int HEAP_PER_TABLE_CELL = 320;

  /** Estimates the peak heap of reading such a file, if no two of its ids are equal. */
  long heapBytes(FileKind kind) {
    boolean asObjects = kind == FileKind.OVERLAPS || kind == FileKind.ACCOUNTS;
    return HEAP_PER_BYTE * bytes + cells * (asObjects ? HEAP_PER_TABLE_CELL : HEAP_PER_GRAPH_CELL);
  }
}
