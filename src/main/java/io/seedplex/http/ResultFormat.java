package io.seedplex.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpParameters;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.seedplex.events.Json;
import io.seedplex.files.ResultCsv;
import io.seedplex.model.Keyword;
import io.seedplex.model.Result;

/** The forms in which a client can ask for a job's result. */
enum ResultFormat implements Keyword {
  JSON,

  /** The seeds alone, as a file for a spreadsheet. */
  CSV;

  /** The query parameter {@code format} decides, and without it the {@code Accept} header. */
  static ResultFormat requested(HttpParameters query, HttpHeaders headers) {
    String format = query.get("format");
    if (format != null) {
      return Keyword.parse(ResultFormat.class, "format", format);
    }
    return String.valueOf(headers.get(HttpHeaders.ACCEPT)).startsWith(MediaType.TEXT_CSV)
        ? CSV
        : JSON;
  }

  HttpResponse<byte[]> respond(JsonNode result) {
    return this == JSON
        ? HttpResponse.ok(Json.write(result))
        : HttpResponse.ok(
                ResultCsv.of(Json.MAPPER.convertValue(result, Result.class)).getBytes(UTF_8))
            .contentType("text/csv; charset=utf-8")
            .header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"seeds.csv\"");
  }
}
