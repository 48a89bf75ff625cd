package io.seedplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** The exit code and output of one run of the command line in this process. */
record CommandRun(int exit, String out, String err) {
  static CommandRun of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit =
        Main.run(
            Arrays.stream(args).map(String::valueOf).toArray(String[]::new),
            new PrintWriter(out),
            new PrintWriter(err));
    return new CommandRun(exit, out.toString(), err.toString());
  }

  JsonNode json() {
    assertThat(exit).as(err).isZero();
    return Json.parse(out.getBytes(UTF_8));
  }
}
