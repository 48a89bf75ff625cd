package io.seedplex.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.exceptions.HttpStatusException;
import io.seedplex.model.InputException;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * Decides whether a request may go on to its route.
 *
 * <p>If an admin token is set, every request needs a valid bearer token, except those for the
 * probes and the console's files.
 *
 * <p>Without a token the service trusts whoever can reach it, which would include any web page that
 * is open in the operator's browser. So it then refuses requests that another site started. On a
 * loopback address it also refuses any host name but localhost, since another site could point its
 * own name at this machine (DNS rebinding).
 */
final class AccessPolicy {
  private static final Pattern LOCAL_HOST =
      Pattern.compile("(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?", Pattern.CASE_INSENSITIVE);
  private static final Pattern PUBLIC_PATH =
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

  /** Throws an exception with the status 401 or 403 unless the request is allowed. */
  void check(HttpRequest<?> request) {
    if (onlyReads(request) && PUBLIC_PATH.matcher(request.getPath()).matches()) {
      return;
    }
    if (adminToken.isEmpty()) {
      checkSameSite(request.getHeaders());
    } else {
      checkToken(request);
    }
  }

  static boolean onlyReads(HttpRequest<?> request) {
    return request.getMethod() == HttpMethod.GET || request.getMethod() == HttpMethod.HEAD;
  }

  private void checkToken(HttpRequest<?> request) {
    String authorization = request.getHeaders().getAuthorization().orElse("");
    String token =
        authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())
            ? authorization.substring(BEARER.length()).strip()
            : "";
    boolean isAdmin = matches(token, adminToken);
    if (!isAdmin && !matches(token, readToken)) {
      throw new HttpStatusException(
          HttpStatus.UNAUTHORIZED,
          "this route needs the header Authorization: Bearer, with a valid token");
    }
    if (!isAdmin && !onlyReads(request)) {
      throw new HttpStatusException(HttpStatus.FORBIDDEN, "this token may only read");
    }
  }

  private void checkSameSite(HttpHeaders headers) {
    String host = requireNonNullElse(headers.get(HttpHeaders.HOST), "localhost");
    if (loopback && !LOCAL_HOST.matcher(host).matches()) {
      throw new HttpStatusException(
          HttpStatus.FORBIDDEN,
          "without a token, the service answers only as localhost or 127.0.0.1");
    }
    String origin = requireNonNullElse(headers.get(HttpHeaders.ORIGIN), "http://" + host);
    String site = requireNonNullElse(headers.get("Sec-Fetch-Site"), "none");
    if (!(origin.equalsIgnoreCase("http://" + host) || origin.equalsIgnoreCase("https://" + host))
        || !(site.equals("same-origin") || site.equals("none"))) {
      throw new HttpStatusException(
          HttpStatus.FORBIDDEN,
          "without a token, the service refuses requests from other web sites");
    }
  }

  /** Compares in constant time, so that the response time reveals nothing about the token. */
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
