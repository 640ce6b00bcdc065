package io.vaultfs.store;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Makes a batch durable. Every commit, local or shared, goes through {@link #commit}, whose order
 * keeps the vault's central promise: content is on the disk before the record that names it.
 */
public final class Committer {
  private final PackSync packs;
  private final List<CommitStep> steps;

  public Committer(PackSync packs, List<CommitStep> steps) {
    this.packs = packs;
    this.steps = Stream.concat(Stream.of(packs), steps.stream()).toList();
  }

  /**
   * Returns false if the backend has refused the commit. After that or a failure it can be tried
   * again: a crash between any two steps leaves at most chunks that nothing refers to.
   *
   * @param syncsPacks false only if the batch refers to no content that has yet to be synced
   * @param backend applies the mutations as one durable transaction, or none of them
   */
  public boolean commit(Batch batch, boolean syncsPacks, Predicate<Mutations> backend) {
    storeContent(batch);
    if (syncsPacks) {
      packs.syncPacks();
    }
    Mutations mutations = encode(batch);
    if (!backend.test(mutations)) {
      return false;
    }
    steps.forEach(CommitStep::committed);
    return true;
  }

  /** The workers store side by side, and this thread takes whatever they have not reached. */
  private static void storeContent(Batch batch) {
    List<Storable> content = batch.content();
    content.forEach(Storable::storeSoon);
    content.forEach(Storable::stored);
  }

  private Mutations encode(Batch batch) {
    Mutations out = new Mutations(batch.commit());
    batch.writeTo(out);
    steps.forEach(step -> step.contribute(batch, out));
    Store.LAST_COMMIT.set(out, batch.commit().number());
    return out;
  }

  public PackSync packs() {
    return packs;
  }
}
