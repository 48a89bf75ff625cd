package io.seedplex.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.multipart.DefaultHttpDataFactory;
import io.netty.handler.codec.http.multipart.FileUpload;
import io.netty.handler.codec.http.multipart.HttpData;
import io.netty.handler.codec.http.multipart.HttpPostMultipartRequestDecoder;
import io.netty.handler.codec.http.multipart.HttpPostRequestDecoder;
import io.netty.handler.codec.http.multipart.InterfaceHttpData;
import io.seedplex.events.Json;
import io.seedplex.model.InputException;
import io.seedplex.model.Keyword;
import io.seedplex.model.Limits;
import io.seedplex.upload.FileKind;
import io.seedplex.upload.UploadFolder;
import io.seedplex.upload.UploadTooLargeException;
import io.seedplex.upload.Uploads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * The body of an upload, in {@code multipart/form-data}. Netty's decoder writes its parts to disk
 * as they arrive. Micronaut's own binding is not used, for the reasons that {@link RequestBodies}
 * gives.
 */
final class MultipartBody implements Uploads.Body {
  private static final String OPTIONS = "options";

  /** The most bytes that the decoder may hold while it looks for the end of a part's headers. */
  private static final int MAX_BUFFERED_BYTES = 1 << 20;

  private final HttpRequest<?> request;
  private final DefaultHttpRequest head =
      new DefaultHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.POST, "/");
  private final LongConsumer sizeCheck;

  /** Refuses at once a body that is of another type, or that declares a length past the limit. */
  MultipartBody(HttpRequest<?> request, long maxBytes) {
    this.request = request;
    sizeCheck =
        bytes -> {
          if (bytes > maxBytes) {
            throw UploadTooLargeException.pastLimit("the upload is", maxBytes);
          }
        };
    sizeCheck.accept(request.getContentLength());
    String type = String.valueOf(request.getHeaders().get(HttpHeaders.CONTENT_TYPE));
    head.headers().set(HttpHeaders.CONTENT_TYPE, type);
    if (!type.matches("multipart/form-data;.*boundary=.+")
        || !HttpPostRequestDecoder.isMultipart(head)) {
      throw new InputException(
          "send the files as multipart/form-data, as curl -F edges=@FILE does");
    }
  }

  @Override
  public JsonNode receive(UploadFolder folder) throws IOException {
    DefaultHttpDataFactory onDisk = new DefaultHttpDataFactory(true, UTF_8);
    onDisk.setBaseDir(folder.spool().toString());
    onDisk.setDeleteOnExit(false);
    try {
      HttpPostMultipartRequestDecoder decoder =
          new HttpPostMultipartRequestDecoder(
              onDisk, head, UTF_8, Uploads.MAX_FILES + 1, MAX_BUFFERED_BYTES);
      try {
        return addParts(decode(decoder), folder);
      } finally {
        decoder.destroy();
      }
    } catch (HttpPostRequestDecoder.TooManyFormFieldsException e) {
      throw tooManyFiles();
    } catch (DecoderException e) {
      if (e.getCause() instanceof IOException diskFailure) {
        throw diskFailure;
      }
      throw new InputException("the body is not valid multipart/form-data", e);
    }
  }

  private List<InterfaceHttpData> decode(HttpPostMultipartRequestDecoder decoder) {
    RequestBodies.forEachChunk(
        request,
        sizeCheck,
        chunk -> decoder.offer(new DefaultHttpContent(Unpooled.wrappedBuffer(chunk))));
    decoder.offer(LastHttpContent.EMPTY_LAST_CONTENT);
    if (decoder.currentPartialHttpData() != null) {
      throw new InputException("the body ends in the middle of a file");
    }
    return decoder.getBodyHttpDatas();
  }

  private static JsonNode addParts(List<InterfaceHttpData> parts, UploadFolder folder)
      throws IOException {
    JsonNode options = Json.MAPPER.createObjectNode();
    int files = 0;
    for (InterfaceHttpData part : parts) {
      if (part.getName().equals(OPTIONS)) {
        options = options((HttpData) part);
        continue;
      }
      FileKind kind =
          Keyword.parse(FileKind.class, "a part's name, unless it is options,", part.getName());
      if (!(part instanceof FileUpload file)) {
        throw new InputException("the part " + kind.word() + " needs a file name");
      }
      if (++files > Uploads.MAX_FILES) {
        throw tooManyFiles();
      }
      // The decoder makes no file for an empty part.
      Path arrived =
          file.length() == 0
              ? Files.createTempFile(folder.spool(), "empty", "")
              : file.getFile().toPath();
      folder.add(kind, file.getFilename(), arrived);
    }
    return options;
  }

  private static JsonNode options(HttpData part) throws IOException {
    if (part.length() > Limits.EVENT_BYTES) {
      throw new InputException(
          "the options are past the limit of " + Limits.EVENT_BYTES + " bytes");
    }
    return Json.parse(part.get());
  }

  private static InputException tooManyFiles() {
    return new InputException(
        "the upload has more than the limit of " + Uploads.MAX_FILES + " files");
  }
}
