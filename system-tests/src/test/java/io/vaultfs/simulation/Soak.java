package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The command line of {@code soak/run simulation}. */
public final class Soak {
  private static final String USAGE =
      "usage: soak/run simulation [SECONDS] [--seed FIRST] [--keep-going] | --show SEED | --replay FILE";

  private Soak() {}

  /** Exits with 1 on a failure, and with 2 for wrong usage. */
  public static void main(String[] arguments) {
    Line line = new Line(List.of(arguments));
    if (!String.join(" ", arguments)
        .matches("(\\d+)?( ?--seed \\d+| ?--keep-going)*|--show \\d+|--replay .+")) {
      System.err.println(USAGE);
      System.exit(2);
    }
    System.exit(run(line) ? 0 : 1);
  }

  private static boolean run(Line line) {
    if (!line.has("--replay") && !line.has("--show")) {
      boolean timed = !line.words().isEmpty() && !line.word(0).startsWith("-");
      return soak(
          line.option("--seed").map(Long::parseLong).orElse(Instant.now().toEpochMilli()),
          Duration.ofSeconds(timed ? line.number(0) : 600),
          line.has("--keep-going"));
    }
    Optional<Simulation.Failure> failure =
        line.has("--show")
            ? Simulation.ofSeed(Long.parseLong(line.word(1)), System.out::println)
            : Simulation.ofScript(
                parse(Machine.io(() -> Files.readString(Path.of(line.word(1))))),
                System.out::println);
    failure.ifPresentOrElse(
        found -> found.cause().printStackTrace(System.out), () -> System.out.println("No fault."));
    return failure.isEmpty();
  }

  /** Passes over empty lines, and comments that start with #. */
  static List<Line> parse(String script) {
    return script
        .lines()
        .filter(text -> !text.isBlank() && !text.strip().startsWith("#"))
        .map(Line::parse)
        .toList();
  }

  private static boolean soak(long first, Duration time, boolean keepGoing) {
    System.out.println("Simulating for " + time.toSeconds() + " s from seed " + first + ".");
    long start = System.nanoTime();
    Set<String> broken = new HashSet<>();
    long count = 0;
    long failed = 0;
    do {
      long seed = first + count++;
      Optional<Simulation.Failure> failure = Simulation.ofSeed(seed, text -> {});
      failed += failure.isPresent() ? 1 : 0;
      if (failure.isPresent() && broken.add(failure.get().rule())) {
        System.out.println(
            "# Found after " + count + " seeds and " + since(start).toSeconds() + " s.");
        System.out.println(report(seed, failure.get()));
      } else if (failure.isPresent()) {
        System.out.println("# Seed " + seed + " breaks one of these rules too.");
      }
    } while (since(start).compareTo(time) < 0 && (keepGoing || failed == 0));
    System.out.println(
        count + " seeds in " + since(start).toSeconds() + " s; " + failed + " failed.");
    return failed == 0;
  }

  private static Duration since(long startNanos) {
    return Duration.ofNanos(System.nanoTime() - startNanos);
  }

  /** The seed and its shrunk script, in a form that can be replayed. */
  static String report(long seed, Simulation.Failure failure) {
    Simulation.Failure shrunk =
        Shrinker.shrink(failure, lines -> Simulation.ofScript(lines, text -> {}));
    Throwable cause = shrunk.cause();
    String what =
        cause instanceof Violation ? requireNonNull(cause.getMessage()) : cause.toString();
    return "# Seed %d fails: %s\n# To run these %d lines again: soak/run simulation --replay FILE\n%s\n"
        .formatted(
            seed,
            what.replace("\n", "\n# "),
            shrunk.script().size(),
            shrunk.script().stream().map(Line::toString).collect(Collectors.joining("\n")));
  }
}
