package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A camera's card, what happens to it, and its sync into the vault. */
final class SourceSteps {
  static final String FOLDER = "/photos";

  static final List<Step> ALL =
      List.of(
          Step.event(
              "card put",
              14,
              dice -> photo(dice) + " " + dice.fresh(),
              (world, line) ->
                  world.machine.card.put(
                      line.word(2), world.willWrite(Bytes.numbered(line.word(3))))),
          onCard("card delete", 4, SourceSteps::photo, (card, line) -> card.delete(line.word(2))),
          onCard(
              "card rename",
              2,
              dice -> photo(dice) + " " + photo(dice),
              (card, line) -> card.rename(line.word(2), line.word(3))),
          onCard("card format", 4, dice -> "", (card, line) -> format(card)),
          onCard("card replace", 2, dice -> "", (card, line) -> card.copyToNewCard()),
          onCard(
              "card plugged",
              2,
              dice -> dice.pick("in", "in", "out"),
              (card, line) -> card.pluggedIn = line.has("in")),
          onCard(
              "card disk",
              2,
              dice -> dice.pick("mounted", "unmounted"),
              (card, line) -> card.diskMounted = line.has("mounted")),
          Step.command(
              "source sync",
              14,
              dice ->
                  dice.sometimes(4, dice.pick("--allow-empty", "--overwrite", "--keep-missing")),
              SourceSteps::sync));

  private SourceSteps() {}

  private static Step onCard(
      String name, int weight, Function<Dice, String> draw, BiConsumer<Card, Line> run) {
    return Step.event(name, weight, draw, (world, line) -> run.accept(world.machine.card, line));
  }

  private static String photo(Dice dice) {
    return dice.pick("/100", "/100", "/100", Card.MOUNT_POINT) + "/" + (1 + dice.below(4)) + ".jpg";
  }

  /** A camera makes its folder again at once. */
  private static void format(Card card) {
    card.format();
    card.makeFolder("/100");
  }

  private static void sync(World world, Line line) {
    if (world.vault().sources().list().isEmpty()) {
      world.calmly(() -> world.type(Line.parse("source add camera $CARD " + FOLDER)));
    }
    Card card = world.machine.card;
    TreeModel tree = world.model().tree(Model.MAIN);
    TreeModel before = tree.copy();
    // A file is changed in place, and so are its hard links.
    Set<Entry> inPlace =
        tree.within(FOLDER).stream().map(tree.live::get).collect(Collectors.toSet());
    Permit permit =
        new Permit()
            .changing(
                Model.MAIN,
                path -> Paths.isWithin(path, FOLDER) || inPlace.contains(before.live.get(path)))
            .evenIfItFails();
    Answer answer = world.command(line, permit);
    for (String path : before.paths(Entry::hasContent)) {
      Bytes bytes = requireNonNull(before.live.get(path)).bytes();
      // What an option lets through must still be in the history, which the audit has checked.
      Violation.require(
          !tree.holders(bytes).isEmpty()
              || card.gaveUp(bytes)
              || line.has("--overwrite")
              || (line.has("--allow-empty") && card.hasHad(bytes)),
          "a sync has taken %s from %s, and nobody deleted that on the card",
          bytes,
          path);
      Violation.require(
          tree.live.containsKey(path)
              || card.hasHad(path.substring(Math.min(path.length(), FOLDER.length()))),
          "a sync has moved or removed %s, which was never on the card",
          path);
    }
    if (answer.carriedOut()) {
      for (Card.Photo photo : card.photos()) {
        Violation.require(
            tree.live.containsKey(FOLDER + photo.path()) || !tree.holders(photo.bytes()).isEmpty(),
            "a sync has succeeded without %s",
            photo.path());
      }
    }
  }
}
