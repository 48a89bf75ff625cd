package io.seedplex.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.cli.Main;
import io.seedplex.events.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The exit code and the output of a subcommand that was run in this process. */
public record ServiceCommandRun(int exitCode, String out, String err) {
  public static ServiceCommandRun run(List<String> flags, String... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] all = Stream.concat(Arrays.stream(words), flags.stream()).toArray(String[]::new);
    int code = Main.run(all, new PrintWriter(out), new PrintWriter(err));
    return new ServiceCommandRun(code, out.toString(), err.toString());
  }

  /** Asserts that the subcommand succeeded, and parses its standard output. */
  public JsonNode json() {
    assertThat(exitCode).as(err).isZero();
    return Json.parse(out.getBytes(UTF_8));
  }
}
