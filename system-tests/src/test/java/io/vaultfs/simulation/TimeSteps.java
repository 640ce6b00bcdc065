package io.vaultfs.simulation;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.TreeMap;

/** Time, the clock, mounting, and the work that a mount does unasked. */
final class TimeSteps {
  private static final int STATES_CHECKED = 2;

  /**
   * No sum of a few of these gaps looks like a shorter one that the product may count, which would
   * leave it no way to tell.
   */
  private static final String[] CLOCK_ERRORS = {
    "0s", "0s", "0s", "1h", "-1h", "3d", "-3d", "40d", "9y", "-9y"
  };

  private static final String[] PAUSES = {"1s", "1s", "5h", "2d", "6d", "90d", "800d"};

  static final List<Step> ALL =
      List.of(
          Step.event("sync", 6, dice -> "", (world, line) -> world.sync()),
          Step.event("mark", 8, dice -> Integer.toString(dice.fresh()), TimeSteps::mark),
          Step.event(
              "wait",
              15,
              dice -> dice.pick("20s", "10m", "2h", "2h", "1d", "8d", "31d"),
              (world, line) -> stayMounted(world, Time.parse(line.word(1)))),
          Step.event("clock", 8, dice -> dice.pick(CLOCK_ERRORS), TimeSteps::setClock),
          Step.event(
              "remount",
              10,
              dice -> dice.pick(PAUSES) + dice.sometimes(4, "clock " + dice.pick(CLOCK_ERRORS)),
              TimeSteps::remount),
          Step.work("upkeep", 20, dice -> "", (world, line) -> upkeep(world)));

  private TimeSteps() {}

  /** Saves a file, and notes the state and the time, for {@code --at} to be asked about. */
  private static void mark(World world, Line line) {
    world.edit(files -> files.write("/mark", Bytes.numbered(line.word(1))));
    world.sync();
    Time time = world.machine.time;
    List<Model.PastState> states = world.model().states;
    if (time.namesOneMoment()) {
      time.pass(Duration.ofSeconds(1));
      states.add(
          new Model.PastState(
              time.instant().truncatedTo(ChronoUnit.SECONDS),
              time.stamp(),
              new TreeMap<>(world.model().tree(Model.MAIN).live)));
      states.subList(0, Math.max(0, states.size() - STATES_CHECKED)).clear();
    }
    world.sync();
  }

  /** A mount commits within a second, so nothing stays uncommitted for so long. */
  static void stayMounted(World world, Duration time) {
    world.sync();
    world.machine.time.pass(time);
  }

  private static void setClock(World world, Line line) {
    world.forgetStates();
    world.machine.time.setError(Time.parse(line.option("clock").orElseThrow()));
  }

  private static void remount(World world, Line line) {
    world.unmount();
    world.machine.time.pause(Time.parse(line.word(1)));
    if (line.has("clock")) {
      setClock(world, line);
    }
    world.mount(world.site());
    world.settle(new Permit());
  }

  private static void upkeep(World world) {
    Permit permit = world.calmly(() -> upkeepPermit(world, false));
    Violation.require(
        world.tryUpkeep() || world.machine.faults.hasStruck(), "background work failed");
    world.settle(permit);
  }

  static Permit upkeepPermit(World world, boolean moreSaves) {
    Policy policy = Policy.of(world.model(), Time.Stamp::background);
    return world.model().isBackup
        ? new Permit()
        : (moreSaves ? policy.byAgeAlone() : policy).permit(world);
  }
}
