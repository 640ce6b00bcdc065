package io.vaultfs.search.meaning;

/** A document, with its passage that is closest to what was asked, and the cosine of the two. */
public record Neighbour(long document, double cosine, Passage passage) {}
