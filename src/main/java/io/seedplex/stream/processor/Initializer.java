package io.seedplex.stream.processor;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Marks a processor's {@code init} method, which Kafka Streams calls before any other. NullAway
 * then accepts fields that are set there and not in the constructor.
 */
@Target(ElementType.METHOD)
public @interface Initializer {}
