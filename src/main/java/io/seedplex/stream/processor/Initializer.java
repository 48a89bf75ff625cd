package io.seedplex.stream.processor;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Marks the method that Kafka Streams calls before any other, so that NullAway knows it sets
 * fields.
 */
@Target(ElementType.METHOD)
public @interface Initializer {}
