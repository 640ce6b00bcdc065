package io.vaultfs.search.index;

import io.vaultfs.feed.FileRecord;
import io.vaultfs.feed.FileTree;
import io.vaultfs.feed.PastFile;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.search.query.Filter;
import io.vaultfs.search.query.Query;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the engine's documents into the best files that a user may see. Paths, tags, times and
 * permissions come from the present tree, so moves and deletions count at once. For one use.
 */
final class Ranking {

  /** The engine is told of the only files that can pass, if there are no more than these. */
  private static final int MAX_CANDIDATES = 5000;

  private static final int MAX_DOCUMENTS = 1 << 20;
  static final Comparator<Match> BEST_FIRST =
      Comparator.comparingDouble(Match::score)
          .reversed()
          .thenComparing(Match::path)
          .thenComparing(Match::version, Comparator.nullsFirst(Comparator.reverseOrder()));

  private final Retriever retriever;
  private final Catalog catalog;
  private final FileTree tree;
  private final SearchRequest request;

  private final Map<Long, List<PastFile>> past;

  Ranking(
      Retriever retriever,
      Catalog catalog,
      FileTree tree,
      SearchRequest request,
      Caller caller,
      Map<Long, List<PastFile>> past) {
    this.retriever = retriever;
    this.catalog = catalog;

    this.request = request;
    this.past = past;
    boolean withTrash = request.history() || FileTree.isInTrash(request.under());
    this.tree = withTrash ? tree : tree.forUser(caller);
  }

  /** A hit. Its snippet is yet to be made, unless it was found by meaning. */
  record Match(
      Query query,
      VaultPath path,
      FileRecord file,
      Retriever.Found found,
      @Nullable Long version,
      Hit.State state) {
    double score() {
      return found.score();
    }

    Match withScore(double score) {
      return new Match(
          query,
          path,
          file,
          new Retriever.Found(found.document(), score, found.snippet()),
          version,
          state);
    }
  }

  List<Match> best() {
    Set<List<Object>> seen = new HashSet<>();
    return request.queries().stream()
        .flatMap(query -> matches(query).stream())
        .sorted(BEST_FIRST)
        .filter(match -> seen.add(Arrays.asList(match.path, match.version)))
        .limit(request.limit())
        .toList();
  }

  /** Asks for more and more, until enough have passed or there are no more. */
  private List<Match> matches(Query query) {
    List<Match> matches = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    List<Long> among = null;
    for (int wanted = Math.min(request.limit(), MAX_DOCUMENTS) + 8; ; wanted *= 8) {
      Retriever.Page page = retriever.retrieve(query, among, wanted);
      for (Retriever.Found hit : page.documents()) {
        if (matches.size() < request.limit() && seen.add(hit.document())) {
          addLive(query, hit, matches);
          addPast(query, hit, matches);
        }
      }
      if (matches.size() >= request.limit() || page.isAll() || wanted >= MAX_DOCUMENTS) {
        return matches;
      }
      among = among != null || request.history() ? among : candidates(query);
    }
  }

  private void addLive(Query query, Retriever.Found hit, List<Match> matches) {
    for (Catalog.Holder holder : catalog.holders(hit.document())) {
      FileRecord file = tree.find(holder.ino());
      if (file != null && query.accepts(file)) {
        Long version = request.history() ? tree.currentVersion(holder.ino()) : null;
        for (VaultPath path : pathsOf(tree, holder, file)) {
          if (path.startsWith(request.under())) {
            matches.add(new Match(query, path, file, hit, version, Hit.State.CURRENT));
          }
        }
      }
    }
  }

  /** Each name of a hard link is an item of its own. Any other file may have just been renamed. */
  static List<VaultPath> pathsOf(FileTree tree, Catalog.Holder holder, FileRecord file) {
    return tree.paths(holder.ino()).stream()
        .filter(
            path -> file.isDirectory() || file.links() == 1 || path.name().equals(holder.name()))
        .toList();
  }

  private void addPast(Query query, Retriever.Found hit, List<Match> matches) {
    for (PastFile each : past.getOrDefault(hit.document(), List.of())) {
      if (query.accepts(each.file()) && each.path().startsWith(request.under())) {
        Hit.State state = each.deleted() ? Hit.State.DELETED : Hit.State.OLD;
        matches.add(new Match(query, each.path(), each.file(), hit, each.version(), state));
      }
    }
  }

  /** The documents of the few files that have a wanted tag or are in the wanted folder, or null. */
  private @Nullable List<Long> candidates(Query query) {
    return Stream.concat(
            query.filters().stream().flatMap(any -> tagged(any).stream()),
            Stream.of(request.under()).map(this::below))
        .filter(inodes -> inodes.size() <= MAX_CANDIDATES)
        .findFirst()
        .map(inodes -> inodes.stream().flatMap(ino -> catalog.documentsOf(ino).stream()).toList())
        .orElse(null);
  }

  private Optional<Collection<Ino>> tagged(List<Filter> alternatives) {
    Set<Ino> inodes = new HashSet<>();
    for (Filter filter : alternatives) {
      if (!(filter instanceof Filter.Tagged tagged)) {
        return Optional.empty();
      }
      inodes.addAll(tree.withTag(tagged.tag()));
    }
    return Optional.of(inodes);
  }

  /** Stops once there are too many. */
  private Collection<Ino> below(VaultPath top) {
    List<Ino> inodes = new ArrayList<>(Stream.ofNullable(tree.lookup(top)).toList());
    for (int i = 0; i < inodes.size() && inodes.size() <= MAX_CANDIDATES; i++) {
      inodes.addAll(tree.children(inodes.get(i)).limit(MAX_CANDIDATES).toList());
    }
    return inodes;
  }
}
