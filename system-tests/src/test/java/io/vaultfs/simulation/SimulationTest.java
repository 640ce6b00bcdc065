package io.vaultfs.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** A fixed set of seeds, and the simulation's own parts. {@code soak/run simulation} tries more. */
class SimulationTest {
  private static final int SEEDS = Integer.getInteger("vaultfs.simulation.seeds", 150);

  @Test
  void nothingIsLost() {
    for (long seed = 1; seed <= SEEDS; seed++) {
      Optional<Simulation.Failure> failure = Simulation.ofSeed(seed, text -> {});
      if (failure.isPresent()) {
        throw new AssertionError(Soak.report(seed, failure.get()), failure.get().cause());
      }
    }
  }

  @Test
  void aSeedGivesTheSameScriptAndAnswersEachTime() {
    List<String> first = new ArrayList<>();
    List<String> second = new ArrayList<>();

    Simulation.ofSeed(1, first::add);
    Simulation.ofSeed(1, second::add);

    assertThat(second).hasSizeGreaterThan(100).isEqualTo(first);
  }

  @Test
  void aScriptShrinksToTheLinesThatItsFailureNeeds() {
    List<Line> needed = Soak.parse("write /a.txt 1\npurge '' --yes");
    List<Line> script = new ArrayList<>(Collections.nCopies(40, Line.parse("gc")));
    script.add(7, needed.get(0));
    script.add(30, needed.get(1));
    Function<List<Line>, Optional<Simulation.Failure>> runner =
        lines ->
            Optional.of(
                new Simulation.Failure(
                    lines, lines.containsAll(needed) ? "this" : "another", new Violation("")));

    assertThat(Shrinker.shrink(runner.apply(script).orElseThrow(), runner).script())
        .map(Line::toString)
        .containsExactly("write /a.txt 1", "purge '' --yes");
  }

  @Test
  void aLossThatNoStepPermitsIsNoticed() {
    try (World world = new World(false, text -> {})) {
      world.start();
      world.edit(files -> files.write("/a.txt", Bytes.numbered("1")));
      world.edit(files -> files.write("/a.txt", Bytes.numbered("2")));

      assertThatThrownBy(
              () -> world.command(Line.parse("prune --keep 1 --older-than 0s --yes"), new Permit()))
          .isInstanceOf(Violation.class)
          .hasMessageContaining("content 1 of")
          .hasMessageContaining("is gone from the versions");
    }
  }
}
