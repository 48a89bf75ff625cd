package io.seedplex.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.kafka.Threads;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** A Java process on this class path. It cannot outlive this one, however this one ends. */
public final class JvmProcess implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  /** Two processes run the tests. One takes the even ports, and the other the odd. */
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(
          2 * ThreadLocalRandom.current().nextInt(10_000, 15_000)
              + Integer.getInteger("seedplex.fork", 0));

  private final Process process;
  private final Path log;

  /** Starts it, set up for several to share a few cores. Its output is added to {@code log}. */
  public JvmProcess(int heapMegabytes, Path log, Class<?> main, List<String> arguments) {
    this.log = log;
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heapMegabytes + "m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                Tether.class.getName(),
                main.getName()));
    command.addAll(arguments);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(Redirect.appendTo(log.toFile()));
    // The settings of a real install must not leak into one that is about to be broken.
    builder.environment().keySet().removeIf(name -> name.startsWith("SEEDPLEX_"));
    try {
      Files.createDirectories(log.getParent());
      process = builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * A free port that stays free while its process restarts: it lies below those that the system
   * gives to outgoing connections.
   */
  public static int freePort() {
    while (true) {
      try (ServerSocket socket = new ServerSocket()) {
        socket.bind(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), NEXT_PORT.getAndAdd(2)));
        return socket.getLocalPort();
      } catch (IOException taken) {
        continue;
      }
    }
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Sends SIGTERM, and returns the exit code. */
  public int terminate() {
    process.toHandle().destroy(); // Process.destroy would cut the tether too.
    return awaitExit();
  }

  /** Stops it dead for a while, as a long collection or a stalled machine would. */
  public void freeze(Duration time) {
    // The shell wakes it even if this process is gone by then, so that it notices and ends.
    String script = "trap '' INT HUP; kill -STOP $0; sleep $1; kill -CONT $0";
    try {
      new ProcessBuilder("sh", "-c", script, "" + process.pid(), "" + time.toSeconds()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public int awaitExit() {
    return process.onExit().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join().exitValue();
  }

  /** All that it has printed, in this run and those before. */
  public String log() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends SIGKILL, and returns once it is gone. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  /** Runs another main class until standard input ends, which it does when the parent is gone. */
  static final class Tether {
    private Tether() {}

    public static void main(String[] args) throws ReflectiveOperationException {
      Threads.named("tether").newThread(Tether::haltWithParent).start();
      Class.forName(args[0])
          .getMethod("main", String[].class)
          .invoke(null, (Object) Arrays.copyOfRange(args, 1, args.length));
    }

    private static void haltWithParent() {
      try {
        System.in.transferTo(OutputStream.nullOutputStream());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } finally {
        Runtime.getRuntime().halt(1);
      }
    }
  }
}
