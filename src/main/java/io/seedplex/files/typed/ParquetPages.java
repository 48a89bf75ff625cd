package io.seedplex.files.typed;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.UnpackLimit;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * The pages of one column in one row group of a Parquet file: perhaps a dictionary, and then the
 * data. It reads one page at a time, and checks the size that a page states before unpacking it.
 */
final class ParquetPages implements PageReader {
  /**
   * The bytes of memory that an entry of a Parquet dictionary takes besides its value, once it has
   * been used.
   */
  private static final int ENTRY_OVERHEAD = 100;

  private final ColumnMetaData column;
  private final InputStream in;
  private final AtomicLong heapLeft;
  private final UnpackLimit limit;
  private final FileLog log;

  /**
   * A data page's header that was read while looking for a dictionary page, and is kept for {@link
   * #readPage}.
   */
  private @Nullable PageHeader pending;

  private long dataPageBytes;

  /** {@code heapLeft} is the number of bytes that the pages of all the columns may still take. */
  ParquetPages(
      FileChannel file, ColumnChunk chunk, AtomicLong heapLeft, UnpackLimit limit, FileLog log) {
    if (chunk.isSetCrypto_metadata() || chunk.isSetFile_path()) {
      throw log.refusal(
          "its columns are encrypted or lie in other files; save it as plain Parquet");
    }
    column = chunk.getMeta_data();
    long dictionary = column.getDictionary_page_offset();
    long data = column.getData_page_offset();
    in = streamAt(file, dictionary > 0 && dictionary < data ? dictionary : data);
    this.heapLeft = heapLeft;
    this.limit = limit;
    this.log = log;
  }

  /** A stream of the file from {@code start} on, which other such streams do not disturb. */
  static InputStream streamAt(FileChannel file, long start) {
    return new BufferedInputStream(
        new InputStream() {
          private long position = start;

          @Override
          public int read(byte[] into, int from, int length) throws IOException {
            int count = file.read(ByteBuffer.wrap(into, from, Math.min(length, 1 << 20)), position);
            position += Math.max(count, 0);
            return count;
          }

          @Override
          public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
          }
        },
        1024);
  }

  @Override
  public long getTotalValueCount() {
    return column.getNum_values();
  }

  /**
   * Counts one item of a list as an unpacked byte. An item may take no space in the file, so a huge
   * list would otherwise escape the {@link UnpackLimit}.
   */
  void countListItem() {
    limit.addUnpacked(1);
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      PageHeader header = Util.readPageHeader(in);
      if (!header.isSetDictionary_page_header()) {
        pending = header;
        return null;
      }
      int entries = header.getDictionary_page_header().getNum_values();
      byte[] stored = readStored(header, (long) ENTRY_OVERHEAD * Math.max(entries, 0));
      return new DictionaryPage(
          unpack(stored, 0, header),
          entries,
          Encoding.valueOf(header.getDictionary_page_header().getEncoding().name()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      while (true) {
        PageHeader header = pending == null ? Util.readPageHeader(in) : pending;
        pending = null;
        heapLeft.addAndGet(dataPageBytes);
        dataPageBytes = heapBytes(header);
        byte[] stored = readStored(header, 0);
        if (header.isSetData_page_header() && header.getData_page_header().getNum_values() > 0) {
          return firstVersion(header, stored);
        }
        if (header.isSetData_page_header_v2()
            && header.getData_page_header_v2().getNum_values() > 0) {
          return secondVersion(header, stored);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private DataPage firstVersion(PageHeader header, byte[] stored) throws IOException {
    DataPageHeader page = header.getData_page_header();
    return new DataPageV1(
        unpack(stored, 0, header),
        page.getNum_values(),
        header.getUncompressed_page_size(),
        null,
        Encoding.valueOf(page.getRepetition_level_encoding().name()),
        Encoding.valueOf(page.getDefinition_level_encoding().name()),
        Encoding.valueOf(page.getEncoding().name()));
  }

  /**
   * Builds a data page of Parquet's version 2, whose repetition and definition levels come first
   * and are never compressed.
   */
  private DataPage secondVersion(PageHeader header, byte[] stored) throws IOException {
    DataPageHeaderV2 page = header.getData_page_header_v2();
    int repetitions = page.getRepetition_levels_byte_length();
    int definitions = page.getDefinition_levels_byte_length();
    int levels = Objects.checkFromIndexSize(repetitions, definitions, stored.length) + definitions;
    return DataPageV2.uncompressed(
        page.getNum_rows(),
        page.getNum_nulls(),
        page.getNum_values(),
        BytesInput.from(stored, 0, repetitions),
        BytesInput.from(stored, repetitions, definitions),
        Encoding.valueOf(page.getEncoding().name()),
        page.isIs_compressed()
            ? unpack(stored, levels, header)
            : BytesInput.from(stored, levels, stored.length - levels),
        null);
  }

  private static long heapBytes(PageHeader header) {
    return (long) header.getCompressed_page_size() + header.getUncompressed_page_size();
  }

  /**
   * Reads a page's bytes without decompressing them. It refuses the file if unpacking the page
   * would exceed the {@link UnpackLimit}, or the heap that is left for pages.
   */
  private byte[] readStored(PageHeader header, long extraHeap) throws IOException {
    int size = header.getCompressed_page_size();
    if (size < 0 || header.getUncompressed_page_size() < 0) {
      throw new IOException("a page has a negative size");
    }
    limit.addPacked(size);
    limit.addUnpacked(header.getUncompressed_page_size());
    if (heapLeft.addAndGet(-heapBytes(header) - extraHeap) < 0) {
      throw log.refusal(
          "its pages need more than a third of the heap; write smaller row groups or fewer columns, or raise -Xmx");
    }
    byte[] stored = new byte[size];
    if (in.readNBytes(stored, 0, size) < size) {
      throw new IOException("the file ends inside a page");
    }
    CRC32 checksum = new CRC32();
    checksum.update(stored);
    if (header.isSetCrc() && header.getCrc() != (int) checksum.getValue()) {
      throw new IOException("a page fails its checksum");
    }
    return stored;
  }

  private BytesInput unpack(byte[] stored, int from, PageHeader header) throws IOException {
    byte[] packed = from == 0 ? stored : Arrays.copyOfRange(stored, from, stored.length);
    return BytesInput.from(
        ParquetCodecs.unpack(
            column.getCodec(), packed, header.getUncompressed_page_size() - from, log));
  }
}
