package io.vaultfs.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Makes a failing script short, by leaving out whatever it fails in the same way without. */
final class Shrinker {
  private final Function<List<Line>, Optional<Simulation.Failure>> runner;
  private Simulation.Failure best;

  private Shrinker(
      Simulation.Failure failure, Function<List<Line>, Optional<Simulation.Failure>> runner) {
    this.best = failure;
    this.runner = runner;
  }

  static Simulation.Failure shrink(
      Simulation.Failure failure, Function<List<Line>, Optional<Simulation.Failure>> runner) {
    Shrinker shrinker = new Shrinker(failure, runner);
    for (int length = Math.max(1, failure.script().size() / 2); length > 1; length /= 2) {
      shrinker.leaveOut(length);
    }
    int before;
    do {
      before = shrinker.best.script().size();
      shrinker.leaveOut(2);
      shrinker.leaveOut(1);
    } while (shrinker.best.script().size() < before);
    return shrinker.best;
  }

  /** Tries without each run of this many lines, from the end. */
  private void leaveOut(int length) {
    for (int end = best.script().size();
        end > 0;
        end = Math.min(end - length, best.script().size())) {
      List<Line> shorter = new ArrayList<>(best.script());
      shorter.subList(Math.max(0, end - length), end).clear();
      best =
          runner.apply(shorter).filter(failure -> failure.rule().equals(best.rule())).orElse(best);
    }
  }
}
