package io.seedplex.files.packing;

import io.seedplex.files.text.CountingStream;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.UnpackLimit;
import io.seedplex.model.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.InputStreamStatistics;

/**
 * The listing of zip and tar archives, through Commons Compress. An entry is only ever read as a
 * stream, so an entry's name never decides where anything is written.
 */
final class Archives {
  private Archives() {}

  static List<StoredFile> listZip(
      Path path, OpenResources resources, UnpackLimit limit, FileLog log) {
    ZipFile zip;
    try {
      zip = resources.add(ZipFile.builder().setPath(path).get());
    } catch (IOException | IllegalArgumentException | OutOfMemoryError e) {
      throw damaged("zip", log);
    }
    return Collections.list(zip.getEntries()).stream()
        .filter(entry -> !entry.isDirectory() && !entry.isUnixSymlink())
        .map(
            entry ->
                new StoredFile(
                    entry.getName().replace('\\', '/'),
                    null,
                    () -> open(zip, entry, limit.inner(), log)))
        .toList();
  }

  static List<StoredFile> listTar(
      Path path, OpenResources resources, UnpackLimit limit, FileLog log) throws IOException {
    SeekableByteChannel channel = resources.add(Files.newByteChannel(path));
    TarFile tar;
    try {
      tar = resources.add(new TarFile(channel));
    } catch (IOException | IllegalArgumentException | OutOfMemoryError e) {
      throw damaged("tar", log);
    }
    // A sparse entry stores only the length of each run of zeros, so it too can unpack to far more
    // than its size.
    return tar.getEntries().stream()
        .filter(entry -> entry.isFile() && !entry.isLink() && !entry.isSymbolicLink())
        .map(
            entry ->
                new StoredFile(
                    entry.getName(),
                    null,
                    () ->
                        new CountingStream(
                            tar.getInputStream(entry),
                            bytes -> limit.addUnpacked(entry.isSparse() ? bytes : 0))))
        .toList();
  }

  private static InputStream open(
      ZipFile zip, ZipArchiveEntry entry, UnpackLimit limit, FileLog log) throws IOException {
    if (entry.getGeneralPurposeBit().usesEncryption()) {
      throw log.refusal("it has a password; unpack it first");
    }
    InputStream in;
    try {
      in = zip.getInputStream(entry);
    } catch (IOException | NoClassDefFoundError e) {
      throw log.refusal(
          "its zip data is damaged, or compressed in an unusual way; unpack it first");
    }
    return new CheckedInputStream(in, new CRC32()) {
      private long packed;

      @Override
      public int read(byte[] into, int from, int length) {
        int count;
        try {
          count = super.read(into, from, length);
        } catch (IOException e) {
          throw damaged("zip", log);
        }
        if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
          throw damaged("zip", log);
        }
        long packedSoFar = ((InputStreamStatistics) in).getCompressedCount();
        limit.addPacked(packedSoFar - packed);
        limit.addUnpacked(Math.max(count, 0));
        packed = packedSoFar;
        return count;
      }
    };
  }

  private static InputException damaged(String format, FileLog log) {
    return log.refusal("its " + format + " data is damaged or cut short");
  }
}
