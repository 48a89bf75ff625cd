package io.seedplex.kafka.message;

import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.events.CommandParser;
import io.seedplex.events.Json;
import io.seedplex.kafka.records.Job;
import io.seedplex.model.Command;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ChunkedMessageTest {
  @Test
  void aLargeMessageIsReassembledFromInterleavedChunks() {
    byte[] payload = new byte[2_500_000];
    new Random(1).nextBytes(payload);
    List<MessageChunk> large = chunks(new ChunkedMessage(new Message.Answer("a", 1), payload));
    ChunkedMessage.Assembler assembler = new ChunkedMessage.Assembler();

    assertThat(large)
        .hasSize(3)
        .allSatisfy(chunk -> assertThat(chunk.toBytes()).hasSizeLessThan(1_000_000));
    assertThat(assembler.add(large.get(1))).as("its start was missed").isNull();
    assertThat(assembler.add(large.get(0))).isNull();
    assertThat(assembler.add(chunks(new ChunkedMessage(new Message.WakeUp())).get(0)).message())
        .isEqualTo(new Message.WakeUp());
    assertThat(assembler.add(large.get(1))).isNull();
    assertThat(assembler.add(large.get(2)).payload()).isEqualTo(payload);
  }

  @Test
  void aCommandArrivesAsItWasSent() {
    Command command =
        CommandParser.parse(
            """
        {"maxCost":3,"asOf":0,"layers":["x"],"overrides":{"x":{"weights":0.1,"halfLife":"90m","direction":"BOTH"}},
         "include":{"accounts":[{"layer":"x","id":7}]},"audience":{}}""");
    Message request = new Message.Request("r", new Action.Submit(Job.Kind.RECOMPUTE, command));

    assertThat(
            new ChunkedMessage.Assembler()
                .add(chunks(new ChunkedMessage(request)).get(0))
                .message())
        .isEqualTo(request);
    assertThat(CommandParser.parse(Json.write(command))).isEqualTo(command);
  }

  private static List<MessageChunk> chunks(ChunkedMessage chunked) {
    List<MessageChunk> chunks = new ArrayList<>();
    chunked.forEachChunk(chunk -> chunks.add(MessageChunk.fromBytes(chunk.toBytes())));
    return chunks;
  }
}
