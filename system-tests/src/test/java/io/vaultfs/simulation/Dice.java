package io.vaultfs.simulation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;

/** Draws the words of a line. Names come from a small set, so that they meet again and again. */
final class Dice {
  private static final List<String> FOLDERS =
      List.of("/", "/", "/docs", "/docs", "/docs/old", "/work", SourceSteps.FOLDER + "/100");
  private static final List<String> FILES = List.of("a.txt", "b.txt", "c.txt", "1.jpg");

  private final Random random;
  private final World world;
  private final List<String> requests = new ArrayList<>();
  private int lastNumber;
  private String lastFile = "/a.txt";

  Dice(Random random, World world) {
    this.random = random;
    this.world = world;
  }

  int below(int limit) {
    return random.nextInt(limit);
  }

  boolean oneIn(int times) {
    return below(times) == 0;
  }

  String pick(String... choices) {
    return choices[below(choices.length)];
  }

  /** One of the choices, or now and then, and if there are none, the other word. */
  String mostly(Collection<String> choices, String other) {
    return choices.isEmpty() || oneIn(10) ? other : List.copyOf(choices).get(below(choices.size()));
  }

  /** The words with a space before them, or nothing. */
  String sometimes(int oneIn, String words) {
    return oneIn(oneIn) ? " " + words : "";
  }

  /** A number that no line has had yet, as for {@link Bytes#numbered}. */
  int fresh() {
    return ++lastNumber;
  }

  String anyFolder() {
    return FOLDERS.get(2 + below(FOLDERS.size() - 2));
  }

  String anyFile() {
    return Paths.child(FOLDERS.get(below(FOLDERS.size())), FILES.get(below(FILES.size())));
  }

  /** Often the same one again, so that two branches, or two steps, meet in one file. */
  String liveFile() {
    if (!oneIn(3)) {
      lastFile = mostly(ordinary(world.tree().paths(Entry::isFile)), anyFile());
    }
    return lastFile;
  }

  String liveFolder() {
    return mostly(ordinary(world.tree().paths(Entry::isFolder)), anyFolder());
  }

  /** A file that is there, or has been. */
  String knownFile() {
    return mostly(ordinary(world.tree().pastOfName.keySet()), anyFile());
  }

  String knownPath() {
    return oneIn(4) ? liveFolder() : knownFile();
  }

  private static List<String> ordinary(Collection<String> paths) {
    return paths.stream()
        .filter(path -> !Paths.isIgnored(path) && !path.equals(Paths.TRASH) && !path.contains(" "))
        .toList();
  }

  String snapshot() {
    String name = mostly(world.model().snapshots.keySet(), "monday");
    return name.startsWith(HistorySteps.UNDO_PREFIX) ? HistorySteps.UNDO : name;
  }

  /** One that is not the main tree. */
  String branch() {
    Set<String> names = new TreeSet<>(world.model().branches.keySet());
    names.remove(Model.MAIN);
    return mostly(names, "draft");
  }

  Model model() {
    return world.model();
  }

  Set<String> sites() {
    return world.models.keySet();
  }

  /** The option that aims a command at the branch that files are being edited on. */
  String here() {
    return world.branch().equals(Model.MAIN) ? "" : " --branch " + world.branch();
  }

  /** Mostly {@code --yes}, else a dry run. */
  String consent() {
    return oneIn(8) ? " --dry-run" : " --yes";
  }

  /** Now and then gives a command a request id, and remembers it to be sent again. */
  String perhapsAsRequest(String command) {
    if (!oneIn(4) || command.contains("--dry-run")) {
      return command;
    }
    requests.add(command + " --request-id r" + fresh());
    return requests.get(requests.size() - 1);
  }

  List<String> requests() {
    return requests;
  }
}
