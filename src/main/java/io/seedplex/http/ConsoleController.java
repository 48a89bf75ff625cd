package io.seedplex.http;

import static java.util.Objects.requireNonNull;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Consumes;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The console's files, from the class path. They hold no data, so they need no token. */
@Controller
@Consumes(MediaType.ALL)
@Produces(MediaType.ALL)
@ExecuteOn(TaskExecutors.IO)
final class ConsoleController {
  private static final String OWN = "/io/seedplex/console/";

  /** No name that matches can lead out of its folder. */
  private static final Pattern FILE = Pattern.compile("[\\w-]+(?:\\.\\w+)?\\.(\\w+)");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml");

  @Get("/")
  HttpResponse<byte[]> page() throws IOException {
    return file(OWN, "index.html");
  }

  @Get("/console/{name}")
  HttpResponse<byte[]> own(String name) throws IOException {
    return file(OWN, name);
  }

  @Get("/console/uplot/{name}")
  HttpResponse<byte[]> chartLibrary(String name) throws IOException {
    Properties webJar = new Properties();
    try (InputStream in =
        ConsoleController.class.getResourceAsStream(
            "/META-INF/maven/org.webjars.npm/uplot/pom.properties")) {
      webJar.load(requireNonNull(in, "the uPlot WebJar"));
    }
    return file(
        "/META-INF/resources/webjars/uplot/" + webJar.getProperty("version") + "/dist/", name);
  }

  /** Changes nothing. The console asks it to learn whether its token may write. */
  @Post("/console/access")
  HttpResponse<byte[]> mayWrite() {
    return HttpResponse.noContent();
  }

  private static HttpResponse<byte[]> file(String folder, String name) throws IOException {
    Matcher parts = FILE.matcher(name);
    String type = parts.matches() ? TYPES.get(parts.group(1)) : null;
    try (InputStream in =
        type == null ? null : ConsoleController.class.getResourceAsStream(folder + name)) {
      if (in == null) {
        throw Responses.notFound("file", name);
      }
      return HttpResponse.ok(in.readAllBytes()).contentType(type);
    }
  }
}
