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
import java.net.URLEncoder;

/** The forms in which a client can ask for a job's result. */
enum ResultFormat implements Keyword {
  JSON,

  /** The seeds alone, as text for programs. */
  CSV,

  /** The seeds with the reasons for each, as CSV for a spreadsheet. */
  SPREADSHEET,

  /** The seeds and alternates, as a workbook for a spreadsheet. */
  EXCEL;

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

  HttpResponse<byte[]> respond(JsonNode json) {
    if (this == JSON) {
      return HttpResponse.ok(Json.write(json));
    }
    Result result = Json.MAPPER.convertValue(json, Result.class);
    if (this == EXCEL) {
      return download(
          ResultWorkbook.of(result), ResultWorkbook.MEDIA_TYPE, result.campaign() + ".xlsx");
    }
    String csv = this == CSV ? ResultCsv.of(result) : ResultCsv.forSpreadsheets(result);
    return download(csv.getBytes(UTF_8), "text/csv; charset=utf-8", result.campaign() + ".csv");
  }

  private static HttpResponse<byte[]> download(byte[] body, String type, String fileName) {
    return HttpResponse.ok(body)
        .contentType(type)
        .header(HttpHeaders.CONTENT_DISPOSITION, attachment(fileName));
  }

  /**
   * Returns the header that names a download (RFC 6266). Only letters, digits and a few marks of
   * the name are kept, so it can hold no path. A name beyond ASCII is given in two forms.
   */
  static String attachment(String fileName) {
    String name = fileName.replaceAll("[^\\p{L}\\p{M}\\p{N}._-]|^[.-]", "_");
    String ascii = name.replaceAll("\\P{ASCII}", "_");
    return "attachment; filename=\""
        + ascii
        + "\""
        + (ascii.equals(name) ? "" : "; filename*=UTF-8''" + URLEncoder.encode(name, UTF_8));
  }
}
