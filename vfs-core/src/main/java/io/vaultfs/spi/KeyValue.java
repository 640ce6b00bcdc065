package io.vaultfs.spi;

/** One stored record. Nobody changes the arrays. */
@SuppressWarnings("ArrayRecordComponent") // A carrier that is never compared.
public record KeyValue(byte[] key, byte[] value) {}
