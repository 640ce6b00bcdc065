package io.vaultfs.simulation;

import java.util.List;

/** What programs do to files. The numbers name contents. */
final class FileSteps {
  static final List<Step> ALL =
      List.of(
          Step.edit(
              "write",
              60,
              dice -> (dice.oneIn(2) ? dice.anyFile() : dice.liveFile()) + " " + dice.fresh(),
              (files, line) -> files.write(line.word(1), content(line))),
          Step.edit(
              "append",
              20,
              dice -> dice.liveFile() + " " + dice.fresh(),
              (files, line) -> files.append(line.word(1), content(line))),
          Step.edit(
              "save",
              25,
              dice -> dice.liveFile() + " " + dice.fresh() + " " + dice.pick("rename", "backup"),
              FileSteps::save),
          Step.edit(
              "mv",
              15,
              dice ->
                  dice.oneIn(3)
                      ? dice.liveFolder() + " " + dice.pick(dice.anyFolder(), "/holiday")
                      : dice.liveFile() + " " + dice.anyFile(),
              (files, line) -> files.move(line.word(1), line.word(2))),
          Step.edit(
              "rm",
              20,
              dice -> dice.oneIn(6) ? dice.pick(dice.liveFolder(), Paths.TRASH) : dice.liveFile(),
              (files, line) -> files.remove(line.word(1))),
          Step.edit(
              "trash",
              6,
              Dice::liveFile,
              (files, line) ->
                  files.move(line.word(1), Paths.TRASH + "/files/" + Paths.name(line.word(1)))),
          Step.edit(
              "ln",
              4,
              dice -> dice.liveFile() + " " + dice.anyFile(),
              (files, line) -> files.link(line.word(1), line.word(2))),
          Step.edit(
              "symlink",
              2,
              dice -> dice.liveFile() + " " + Paths.child(dice.anyFolder(), "link"),
              (files, line) -> files.symlink(line.word(1), line.word(2))),
          Step.edit(
              "chmod",
              3,
              dice -> dice.liveFile() + " " + dice.pick("600", "755"),
              (files, line) -> files.chmod(line.word(1), Integer.parseInt(line.word(2), 8))),
          Step.edit(
              "set-tags",
              4,
              dice -> dice.liveFile() + " " + dice.pick("red", "work", "red,work"),
              (files, line) -> files.tag(line.word(1), line.word(2))),
          Step.edit("git-commit", 6, dice -> "/repo " + dice.fresh(), FileSteps::commit));

  private FileSteps() {}

  private static Bytes content(Line line) {
    return Bytes.numbered(line.word(2));
  }

  /** An editor writes a temporary file and renames it, or first renames the old one to a backup. */
  private static void save(Editor files, Line line) {
    String path = line.word(1);
    if (line.has("rename")) {
      files.write(path + ".tmp", content(line));
      files.move(path + ".tmp", path);
    } else {
      files.move(path, path + "~");
      files.write(path, content(line));
    }
  }

  /** Adds an object to a repository, and changes its head or its index. */
  private static void commit(Editor files, Line line) {
    String git = line.word(1) + "/.git/";
    files.write(git + "objects/" + line.word(2), content(line));
    files.write(git + (line.number(2) % 2 == 0 ? "HEAD" : "index"), content(line));
  }
}
