package io.seedplex.events;

import org.jspecify.annotations.Nullable;

/** An event with its type, and with the {@code eventId} by which a repeat of it is recognized. */
public record ParsedEvent(Event.Type type, Event event, @Nullable String eventId) {}
