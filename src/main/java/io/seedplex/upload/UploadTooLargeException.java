package io.seedplex.upload;

import io.seedplex.model.InputException;
import io.seedplex.settings.Keys;

/** The refusal of an upload that is past the limit on its size, or does not fit the free heap. */
public final class UploadTooLargeException extends InputException {
  private static final long serialVersionUID = 1;

  UploadTooLargeException(String cause) {
    super(cause + "; upload less at a time, or use seedplex load");
  }

  /** {@code what} is the start of a sentence, such as "the upload is". */
  public static UploadTooLargeException pastLimit(String what, long maxBytes) {
    return new UploadTooLargeException(
        "%s past the limit of %d MiB that %s sets"
            .formatted(what, maxBytes >> 20, Keys.UPLOAD_SIZE.key()));
  }
}
