package io.vaultfs.views;

import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.support.Cache;
import io.vaultfs.tree.Inode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;

/** Names the links of {@link LinkFolder}s, and remembers them for the look-ups after a listing. */
final class Links {
  private static final int MAX_LINKS = 200_000;

  /** An answer that took longer than this is not worked out anew for each look-up. */
  private static final long SLOW_NANOS = 10_000_000;

  /** Such an answer serves look-ups for this many times as long as it took. */
  private static final int REUSE_FACTOR = 5;

  private final Cache<Question, Answer> answers =
      Cache.weighing(MAX_LINKS, answer -> answer.links.size() + 16);

  /** As the vault is now. */
  Map<Name, Node> current(ViewContext context, LinkFolder folder) {
    return answer(context, folder, false);
  }

  /** The same, or as it was a moment ago if the vault keeps changing and answers are slow. */
  Map<Name, Node> recent(ViewContext context, LinkFolder folder) {
    return answer(context, folder, true);
  }

  private Map<Name, Node> answer(ViewContext context, LinkFolder folder, boolean mayLag) {
    Question question = new Question(folder, context.caller.get());
    long generation = context.store.generation() + context.finder.generation();
    long start = System.nanoTime();
    Answer answer = answers.get(question);
    if (answer == null
        || (answer.generation != generation && !(mayLag && start - answer.reusableUntil < 0))) {
      Map<Name, Node> links = name(folder, folder.targets(context, question.caller));
      long end = System.nanoTime();
      long took = end - start;
      answer = new Answer(links, generation, took < SLOW_NANOS ? end : end + took * REUSE_FACTOR);
      answers.put(question, answer);
    }
    return answer.links;
  }

  /** Of files with one name, the first by path keeps it and the others get "name (2).ext". */
  private static Map<Name, Node> name(LinkFolder folder, List<VaultPath> targets) {
    Map<Name, Node> links = new HashMap<>();
    Map<Name, List<VaultPath>> byName = new TreeMap<>();
    for (VaultPath target : targets) {
      if (!target.isRoot()) {
        byName.computeIfAbsent(target.name(), name -> new ArrayList<>(1)).add(target);
      }
    }
    byName.forEach(
        (name, paths) -> {
          Collections.sort(paths);
          links.put(name, new Shortcut(folder, paths.get(0)));
          int number = 2;
          for (VaultPath path : paths.subList(1, paths.size())) {
            Name other = name.marked(" (" + number++ + ")");
            while (byName.containsKey(other) || links.containsKey(other)) {
              other = name.marked(" (" + number++ + ")");
            }
            links.put(other, new Shortcut(folder, path));
          }
        });
    return links;
  }

  private record Question(LinkFolder folder, Caller caller) {}

  private record Answer(Map<Name, Node> links, long generation, long reusableUntil) {}

  private record Shortcut(LinkFolder folder, VaultPath target) implements Node {
    @Override
    public Inode inode(ViewContext context) {
      Inode root = context.live.present().inode(Ino.ROOT);
      StringJoiner up = new StringJoiner("/");
      for (Node at = folder; at != null; at = at.parent()) {
        up.add("..");
      }
      return Inode.of(
          NewFile.symlink(up.toString() + target, root.access().uid(), root.access().gid()),
          root.times().modified());
    }
  }
}
