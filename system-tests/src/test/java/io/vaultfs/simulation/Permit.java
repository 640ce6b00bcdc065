package io.vaultfs.simulation;

import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** What a command may change or let go. A new one allows nothing. */
final class Permit {
  /** Given a branch and a path, whether what is live there may change. */
  BiPredicate<String, String> changes = (branch, path) -> false;

  /** Given a branch and a content, whether that may leave the history. */
  BiPredicate<String, Bytes> drops = (branch, bytes) -> false;

  /** Given the main tree in a snapshot and a path, whether what is there may go. */
  BiPredicate<TreeModel, String> erases = (snapshot, path) -> false;

  Predicate<Model.PastState> dropsState = state -> false;
  Predicate<String> makesSnapshot = name -> false;
  Predicate<String> deletesSnapshot = name -> false;
  Predicate<String> deletesBranch = name -> false;

  /** The branch that may be made, with what it must hold. */
  Map<String, TreeModel> makesBranch = Map.of();

  /** Whether the command may do a part of its work and then fail, even with no fault. */
  boolean partial;

  Permit changing(String branch, Predicate<String> paths) {
    changes = (name, path) -> name.equals(branch) && paths.test(path);
    return this;
  }

  Permit dropping(BiPredicate<String, Bytes> contents) {
    drops = contents;
    return this;
  }

  Permit erasing(BiPredicate<TreeModel, String> entries) {
    erases = entries;
    return this;
  }

  Permit droppingStates(Predicate<Model.PastState> states) {
    dropsState = states;
    return this;
  }

  Permit makingSnapshot(Predicate<String> names) {
    makesSnapshot = names;
    return this;
  }

  Permit deletingSnapshot(String name) {
    deletesSnapshot = name::equals;
    return this;
  }

  Permit makingBranch(String name, TreeModel tree) {
    makesBranch = Map.of(name, tree);
    return this;
  }

  Permit deletingBranch(String name) {
    deletesBranch = name::equals;
    return this;
  }

  Permit evenIfItFails() {
    partial = true;
    return this;
  }
}
