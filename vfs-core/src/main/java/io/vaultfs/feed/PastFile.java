package io.vaultfs.feed;

import io.vaultfs.fs.Times;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Chains;
import io.vaultfs.history.Version;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Tree;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A content that a path had.
 *
 * @param file with that content and its time
 * @param version null for a deleted file that has no version of this content
 */
public record PastFile(VaultPath path, FileRecord file, @Nullable Long version, boolean deleted) {
  static @Nullable Long currentVersion(Tree tree, Inode file) {
    Version newest =
        file.isFile() && !file.historyRef().unsaved()
            ? Chains.find(tree.rows(), file.historyRef().id())
            : null;
    return newest == null || newest.content().size() != file.content().size()
        ? null
        : newest.number();
  }

  static List<Version> earlierVersions(Tree tree, Inode file) {
    List<Version> versions =
        Chains.oldestFirst(tree.rows(), file.isFile() ? file.historyRef().id() : 0);
    return versions.isEmpty() || currentVersion(tree, file) == null
        ? versions
        : versions.subList(0, versions.size() - 1);
  }

  static PastFile of(VaultPath path, Inode file, Version version, boolean deleted) {
    Inode then = file.withContent(version.content()).withTimes(Times.all(version.time()));
    return new PastFile(path, FileRecord.of(then), version.number(), deleted);
  }
}
