/**
 * A seeded simulation of the whole product in one process. {@code docs/simulation.md} says how to
 * run it and how to add a step.
 *
 * <p>{@link io.vaultfs.simulation.Steps} lists what can happen, {@link io.vaultfs.simulation.World}
 * is what it happens to, and {@link io.vaultfs.simulation.Model} says what must still be readable.
 */
package io.vaultfs.simulation;
