package io.seedplex.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpRequestWrapper;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.body.ByteBody;
import io.micronaut.http.server.annotation.PreMatching;
import io.seedplex.model.InputException;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.regex.Pattern;

/**
 * Makes a name in a path reach its route as it was meant.
 *
 * <p>A path may hold {@code +}, {@code &} and {@code ;}, and many clients leave them unescaped, but
 * Micronaut then finds no route: a false 404. It also reads unescaped bytes as Latin-1, and
 * replaces escaped ones that are no UTF-8, either of which would give another name.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
final class PathEscapingFilter {
  private static final Pattern MISREAD = Pattern.compile("[+&;\\x80-\\xff]");

  @RequestFilter
  @PreMatching
  HttpRequest<?> escape(HttpRequest<?> request) {
    String path =
        MISREAD
            .matcher(request.getPath())
            .replaceAll(found -> "%%%02X".formatted((int) found.group().charAt(0)));
    try {
      UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(URLDecoder.decode(path, ISO_8859_1).getBytes(ISO_8859_1)));
    } catch (CharacterCodingException e) {
      throw new InputException("the path is not in UTF-8: " + InputException.quote(path), e);
    }
    return path.equals(request.getPath()) ? request : new Escaped<>(request, path);
  }

  private static final class Escaped<B> extends HttpRequestWrapper<B>
      implements ServerHttpRequest<B> {
    private final String path;

    Escaped(HttpRequest<B> request, String path) {
      super(request);
      this.path = path;
    }

    @Override
    public String getPath() {
      return path;
    }

    @Override
    public ByteBody byteBody() {
      return ((ServerHttpRequest<?>) getDelegate()).byteBody();
    }
  }
}
