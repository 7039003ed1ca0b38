package dev.polyband.live.internal;

import java.util.List;

/** Where a channel belongs, in the order of the bits of WAV's channel mask. */
public enum Speaker {
    LEFT,
    RIGHT,
    CENTRE,
    LFE,
    BACK_LEFT,
    BACK_RIGHT,
    LEFT_OF_CENTRE,
    RIGHT_OF_CENTRE,
    BACK_CENTRE,
    SIDE_LEFT,
    SIDE_RIGHT,
    TOP_CENTRE,
    TOP_LEFT,
    TOP_FRONT_CENTRE,
    TOP_RIGHT,
    TOP_BACK_LEFT,
    TOP_BACK_CENTRE,
    TOP_BACK_RIGHT;

    @SuppressWarnings("EnumOrdinal") // The order is WAV's, and so cannot change.
    int bit() {
        return 1 << ordinal();
    }

    /** Returns the speaker that can take this one's sound unchanged: the side and the back stand in for each other. */
    Speaker twin() {
        return switch (this) {
            case BACK_LEFT -> SIDE_LEFT;
            case BACK_RIGHT -> SIDE_RIGHT;
            case SIDE_LEFT -> BACK_LEFT;
            case SIDE_RIGHT -> BACK_RIGHT;
            default -> this;
        };
    }

    /** Returns the speakers that share this one's sound where it and its twin are missing. Every way ends in the front pair. */
    List<Speaker> substitutes() {
        return switch (this) {
            case LEFT, RIGHT, LFE -> List.of();
            case CENTRE -> List.of(LEFT, RIGHT);
            case BACK_LEFT, SIDE_LEFT, LEFT_OF_CENTRE, TOP_LEFT -> List.of(LEFT);
            case BACK_RIGHT, SIDE_RIGHT, RIGHT_OF_CENTRE, TOP_RIGHT -> List.of(RIGHT);
            case BACK_CENTRE -> List.of(BACK_LEFT, BACK_RIGHT);
            case TOP_CENTRE, TOP_FRONT_CENTRE -> List.of(CENTRE);
            case TOP_BACK_LEFT -> List.of(BACK_LEFT);
            case TOP_BACK_CENTRE -> List.of(BACK_CENTRE);
            case TOP_BACK_RIGHT -> List.of(BACK_RIGHT);
        };
    }
}
