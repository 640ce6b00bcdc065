package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** One run: a script that is drawn from a seed as it goes, or one that is given. */
final class Simulation {
  /** As a script's first line, it puts the vault's packs in a bucket. */
  static final Line BUCKET = Line.parse("bucket");

  private static final int LINES_PER_SEED = 120;

  /** Receipts are kept this long. */
  private static final Duration REQUEST_LIFE = Duration.ofDays(7);

  private final World world;
  private final Consumer<String> log;
  private final List<Line> script = new ArrayList<>();

  /**
   * A script and what went wrong at its end.
   *
   * @param rule the same for two failures of one kind
   */
  record Failure(List<Line> script, String rule, Throwable cause) {}

  private Simulation(boolean onBucket, Consumer<String> log) {
    this.world = new World(onBucket, text -> log.accept("    " + text.replace("\n", "\n    ")));
    this.log = log;
    if (onBucket) {
      script.add(BUCKET);
      log.accept(BUCKET.toString());
    }
  }

  static Optional<Failure> ofSeed(long seed, Consumer<String> log) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Simulation simulation = new Simulation(random.nextInt(4) == 0, log);
    return simulation.run(() -> simulation.draw(random));
  }

  static Optional<Failure> ofScript(List<Line> lines, Consumer<String> log) {
    Simulation simulation = new Simulation(lines.contains(BUCKET), log);
    return simulation.run(
        () -> lines.stream().filter(line -> !line.equals(BUCKET)).forEach(simulation::perform));
  }

  private Optional<Failure> run(Runnable steps) {
    try (world) {
      world.start();
      steps.run();
      world.machine.faults.clear();
      world.unmount();
      world.models.forEach(world::auditClosed);
      return Optional.empty();
    } catch (Violation e) {
      return Optional.of(new Failure(script, e.rule, e));
    } catch (RuntimeException | AssertionError e) {
      return Optional.of(new Failure(script, e.toString().replaceAll("\\d+", ""), e));
    }
  }

  /** Each seed leaves some steps out and favours others, so that rare ones meet each other. */
  private void draw(Random random) {
    List<Step> urn = new ArrayList<>();
    List<Step> focus = Steps.GROUPS.get(random.nextInt(Steps.GROUPS.size()));
    for (List<Step> group : Steps.GROUPS) {
      int emphasis =
          group.equals(FileSteps.ALL)
              ? 1
              : group.equals(focus) ? 4 : List.of(0, 1, 1).get(random.nextInt(3));
      for (Step step : group) {
        int factor =
            step.name().equals("write") || group.equals(focus)
                ? 1 + random.nextInt(2)
                : List.of(0, 1, 1, 1, 3).get(random.nextInt(5));
        urn.addAll(Collections.nCopies(step.weight() * emphasis * factor, step));
      }
    }
    Dice dice = new Dice(random, world);
    while (script.size() < LINES_PER_SEED) {
      Step step = urn.get(dice.below(urn.size()));
      String text = step.name() + " " + step.draw().apply(dice);
      if (step.kind() == Step.Kind.COMMAND) {
        text = dice.oneIn(12) ? dice.mostly(dice.requests(), text) : dice.perhapsAsRequest(text);
      }
      perform(Line.parse(text));
    }
  }

  private void perform(Line written) {
    script.add(written);
    log.accept(written.toString());
    Line line = HistorySteps.withUndoNamed(world.model(), written);
    Step step = Steps.of(line);
    world.machine.time.pass(Duration.ofSeconds(1));
    if (step.kind() == Step.Kind.EVENT) {
      world.machine.faults.clear();
    }
    Optional<String> sent = line.option("--request-id").filter(world.model().requests::containsKey);
    if (sent.isEmpty()) {
      step.run().accept(world, line);
    } else if (requireNonNull(world.model().requests.get(sent.get()))
        .filter(this::isRemembered)
        .isPresent()) {
      world.command(line, new Permit());
    }
  }

  private boolean isRemembered(Time.Stamp sent) {
    return world.machine.time.stamp().typed().minus(sent.typed()).compareTo(REQUEST_LIFE) < 0;
  }
}
