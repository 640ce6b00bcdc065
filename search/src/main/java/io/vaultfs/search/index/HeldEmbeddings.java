package io.vaultfs.search.index;

import io.vaultfs.feed.ChangeFeed;
import io.vaultfs.fs.VfsException;
import io.vaultfs.search.meaning.EmbeddingCache;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.LongSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The cache of embeddings during a purge. It goes under another name, under which a new index would
 * delete it, and gets its own back only once it has been cleared of all that is not live.
 */
record HeldEmbeddings(Path cache, Path aside) {
  private static final Logger LOG = LoggerFactory.getLogger(HeldEmbeddings.class);

  static HeldEmbeddings setAside(Path folder) {
    HeldEmbeddings held =
        new HeldEmbeddings(
            folder.resolve(EmbeddingCache.FILE_NAME), folder.resolve("purging.sqlite"));
    try {
      for (String part : List.of("", "-wal")) {
        if (Files.exists(Path.of(held.cache + part))) {
          HostFiles.moveDurably(Path.of(held.cache + part), Path.of(held.aside + part));
        }
      }
    } catch (IOException e) {
      throw VfsException.io("cannot clear " + folder, e);
    }
    return held;
  }

  void putBack(ChangeFeed feed) {
    try {
      try {
        if (Files.exists(aside)) {
          LongSet live = new LongSet();
          feed.forEachLiveContent(content -> live.add(Item.contentNumber(content)));
          EmbeddingCache.keepOnly(aside, live);
          HostFiles.moveDurably(aside, cache);
        }
      } catch (VfsException e) {
        LOG.info("The cache of embeddings is dropped: {}", e.getMessage());
      }
      Files.deleteIfExists(aside);
      Files.deleteIfExists(Path.of(aside + "-wal"));
    } catch (IOException e) {
      throw VfsException.io("cannot clear " + aside, e);
    }
  }
}
