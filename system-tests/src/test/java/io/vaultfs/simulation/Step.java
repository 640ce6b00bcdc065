package io.vaultfs.simulation;

import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * One kind of line in a script.
 *
 * @param name the words that the line starts with
 * @param weight how often it is drawn, against the others
 * @param draw gives the rest of the line
 * @param run does it and checks it. It must cope with any state, since shrinking removes lines.
 */
record Step(
    String name, Kind kind, int weight, Function<Dice, String> draw, BiConsumer<World, Line> run) {

  /** How a step goes together with faults and request ids. */
  enum Kind {
    /** File operations and background work. A fault can strike in them. */
    WORK,
    /** A real command line. A fault can strike in it, and it may get a request id. */
    COMMAND,
    /** What happens around a vault. It calls off a fault that is due. */
    EVENT
  }

  static Step edit(
      String name, int weight, Function<Dice, String> draw, BiConsumer<Editor, Line> run) {
    return new Step(
        name,
        Kind.WORK,
        weight,
        draw,
        (world, line) -> world.edit(files -> run.accept(files, line)));
  }

  static Step work(
      String name, int weight, Function<Dice, String> draw, BiConsumer<World, Line> run) {
    return new Step(name, Kind.WORK, weight, draw, run);
  }

  static Step command(
      String name, int weight, Function<Dice, String> draw, BiConsumer<World, Line> run) {
    return new Step(name, Kind.COMMAND, weight, draw, run);
  }

  static Step event(
      String name, int weight, Function<Dice, String> draw, BiConsumer<World, Line> run) {
    return new Step(name, Kind.EVENT, weight, draw, run);
  }
}
