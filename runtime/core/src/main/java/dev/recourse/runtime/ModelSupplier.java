package dev.recourse.runtime;

import java.io.Serializable;
import java.util.function.Supplier;

/**
 * Makes the model's object. Each call must make fresh variable-holding objects and arrays, though
 * plain data may be shared. What a lambda captures must be serialisable only for a remote executor.
 */
@FunctionalInterface
public interface ModelSupplier<M> extends Supplier<M>, Serializable {}
