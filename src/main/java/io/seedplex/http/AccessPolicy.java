package io.seedplex.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import io.seedplex.model.InputException;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides who may call what.
 *
 * <p>Without a token the service trusts whoever can reach it, which includes any web page open in
 * the operator's browser. So it then refuses requests that another site started, and those made to
 * a name that only points at this machine.
 */
final class AccessPolicy {
  private static final Pattern LOCAL_HOST =
      Pattern.compile("(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?", Pattern.CASE_INSENSITIVE);
  private static final Pattern OPEN_PATH =
      Pattern.compile("/|/health/(liveness|readiness)|/console(/[\\w-][\\w.-]*)+");
  private static final String BEARER = "Bearer ";

  private final String adminToken;
  private final String readToken;
  private final boolean loopback;

  AccessPolicy(Settings settings) {
    adminToken = settings.get(Keys.ADMIN_TOKEN);
    readToken = settings.get(Keys.READ_TOKEN);
    loopback = isLoopback(settings.get(Keys.HOST));
    if (adminToken.isEmpty() && !readToken.isEmpty()) {
      throw new InputException(
          Keys.READ_TOKEN.key() + " protects nothing without " + Keys.ADMIN_TOKEN.key());
    }
    if (adminToken.isEmpty() && !loopback && !settings.get(Keys.INSECURE)) {
      throw new InputException(
          "to listen on "
              + settings.get(Keys.HOST)
              + ", set "
              + Keys.ADMIN_TOKEN.environmentVariable()
              + ", or "
              + Keys.INSECURE.environmentVariable()
              + "=true if something else guards the port");
    }
  }

  /** The answer that turns a request away, or null to let it through. */
  @Nullable MutableHttpResponse<byte[]> refusal(HttpRequest<?> request) {
    boolean reads = request.getMethod() == HttpMethod.GET || request.getMethod() == HttpMethod.HEAD;
    if (reads && OPEN_PATH.matcher(request.getPath()).matches()) {
      return null;
    }
    return adminToken.isEmpty()
        ? refuseOtherSites(request.getHeaders())
        : refuseStrangers(request.getHeaders(), reads);
  }

  private @Nullable MutableHttpResponse<byte[]> refuseStrangers(
      HttpHeaders headers, boolean reads) {
    String authorization = headers.getAuthorization().orElse("");
    String token =
        authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())
            ? authorization.substring(BEARER.length()).strip()
            : "";
    if (matches(token, adminToken)) {
      return null;
    }
    if (matches(token, readToken)) {
      return reads ? null : Responses.problem(HttpStatus.FORBIDDEN, "this token may only read");
    }
    return Responses.problem(
            HttpStatus.UNAUTHORIZED,
            "this route needs the header Authorization: Bearer, with a valid token")
        .header(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
  }

  private @Nullable MutableHttpResponse<byte[]> refuseOtherSites(HttpHeaders headers) {
    String host = requireNonNullElse(headers.get(HttpHeaders.HOST), "localhost");
    if (loopback && !LOCAL_HOST.matcher(host).matches()) {
      return Responses.problem(
          HttpStatus.FORBIDDEN,
          "without a token, the service answers only as localhost or 127.0.0.1");
    }
    String origin = headers.get(HttpHeaders.ORIGIN);
    boolean ownOrigin =
        origin == null
            || origin.equalsIgnoreCase("http://" + host)
            || origin.equalsIgnoreCase("https://" + host);
    if (!ownOrigin
        || !Set.of("same-origin", "none")
            .contains(requireNonNullElse(headers.get("Sec-Fetch-Site"), "none"))) {
      return Responses.problem(
          HttpStatus.FORBIDDEN,
          "without a token, the service refuses requests from other web sites");
    }
    return null;
  }

  /** Takes the same time wherever the first difference is. */
  private static boolean matches(String given, String token) {
    return !token.isEmpty() && MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8));
  }

  private static boolean isLoopback(String host) {
    try {
      return Arrays.stream(InetAddress.getAllByName(host)).allMatch(InetAddress::isLoopbackAddress);
    } catch (UnknownHostException e) {
      throw new InputException(
          Keys.HOST.key() + " is no address: " + InputException.quote(host), e);
    }
  }
}
