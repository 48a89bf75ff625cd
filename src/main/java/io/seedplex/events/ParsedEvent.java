package io.seedplex.events;

import org.jspecify.annotations.Nullable;

/** An event, with the {@code eventId} by which a repeat of it is known. */
public record ParsedEvent(Event.Type type, Event event, @Nullable String eventId) {}
