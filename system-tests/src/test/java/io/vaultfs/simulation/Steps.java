package io.vaultfs.simulation;

import java.util.List;

/** All that can happen in a simulation. */
final class Steps {
  static final List<List<Step>> GROUPS =
      List.of(
          FileSteps.ALL,
          TimeSteps.ALL,
          FaultSteps.ALL,
          DamageSteps.ALL,
          SpaceSteps.ALL,
          HistorySteps.ALL,
          BranchSteps.ALL,
          SourceSteps.ALL,
          BackupSteps.ALL);

  private Steps() {}

  static Step of(Line line) {
    return GROUPS.stream()
        .flatMap(List::stream)
        .filter(step -> (line + " ").startsWith(step.name() + " "))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no step can run '" + line + "'"));
  }
}
