package io.vaultfs.search.engine;

/** A document that matches, with its BM25 score. Higher is better. */
public record Scored(long document, double score) {}
