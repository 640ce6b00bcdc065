package io.vaultfs.simulation;

import java.util.List;
import java.util.Locale;

/** Crashes, and faults that strike during the next line and then pass. */
final class FaultSteps {
  static final List<Step> ALL =
      List.of(
          Step.event("crash", 8, dice -> "", (world, line) -> world.crash()),
          Step.event("fault", 25, FaultSteps::draw, FaultSteps::arm));

  private FaultSteps() {}

  private static String draw(Dice dice) {
    String kind = dice.pick("fail", "outage", "cut", "cut_after");
    String call =
        !kind.equals("outage") && dice.oneIn(2)
            ? "backend.commit"
            : Faults.CALLS.get(1 + dice.below(Faults.CALLS.size() - 1));
    int most = call.matches("pack.read|pack.append") ? 12 : 3;
    return kind + " " + call + " " + (dice.oneIn(2) ? 1 : 1 + dice.below(most));
  }

  private static void arm(World world, Line line) {
    world.sync();
    world.machine.faults.arm(
        Faults.Kind.valueOf(line.word(1).toUpperCase(Locale.ROOT)), line.word(2), line.number(3));
  }
}
