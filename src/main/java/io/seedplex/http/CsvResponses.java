package io.seedplex.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.seedplex.events.Json;
import io.seedplex.files.ResultCsv;
import io.seedplex.model.InputException;
import io.seedplex.model.Result;

/** A result's seeds as a file for a spreadsheet. */
final class CsvResponses {
  private CsvResponses() {}

  static boolean isAskedFor(HttpRequest<?> request) {
    String format = request.getParameters().get("format");
    if (format != null && !format.equalsIgnoreCase("csv") && !format.equalsIgnoreCase("json")) {
      throw new InputException("format must be json or csv, not " + InputException.quote(format));
    }
    return format == null
        ? String.valueOf(request.getHeaders().get(HttpHeaders.ACCEPT))
            .startsWith(MediaType.TEXT_CSV)
        : format.equalsIgnoreCase("csv");
  }

  static HttpResponse<byte[]> of(byte[] result) {
    return HttpResponse.ok(ResultCsv.of(Json.read(result, Result.class)).getBytes(UTF_8))
        .contentType("text/csv; charset=utf-8")
        .header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"seeds.csv\"");
  }
}
