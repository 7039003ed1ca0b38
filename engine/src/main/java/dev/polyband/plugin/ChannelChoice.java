package dev.polyband.plugin;

import dev.polyband.Speakers;
import dev.polyband.SubbandLayout;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads a choice of channels: {@code all}, or numbers and speakers with a plus between them. */
final class ChannelChoice {
    static final String ALL = "all";

    private ChannelChoice() {}

    /** Returns the names in a choice, and none for all channels. */
    static List<String> names(String text) {
        List<String> names = Arrays.stream(Quantities.word(text).split("\\+", -1))
                .map(name -> name.strip().replaceAll("[ _]+", "-"))
                .toList();
        if (names.equals(List.of(ALL))) {
            return List.of();
        }
        if (!names.stream().allMatch(Speakers::isName)) {
            throw new IllegalArgumentException(
                    "'" + text + "' names no channel; give a number from 1 up, a speaker such as left,"
                            + " right, centre, lfe, side-left or back-right, several like 1+2, or all");
        }
        return names;
    }

    /** Returns the indices of the named channels in rising order, or throws if the stream lacks one. */
    static List<Integer> indices(List<String> names, SubbandLayout layout) {
        IntStream chosen = names.isEmpty()
                ? IntStream.range(0, layout.channels())
                : names.stream().mapToInt(name -> layout.channel(name).orElseThrow(() -> lack(name, layout)));
        return chosen.distinct().sorted().boxed().toList();
    }

    private static IllegalArgumentException lack(String name, SubbandLayout layout) {
        List<String> speakers = Speakers.names(layout.channels(), layout.channelMask());
        int unnamed = layout.channels() - speakers.size();
        String named = IntStream.range(0, speakers.size())
                .mapToObj(channel -> (channel + 1) + " (" + speakers.get(channel) + ")")
                .collect(Collectors.joining(", "));
        String rest =
                (unnamed > 1 ? (speakers.size() + 1) + " to " : "") + layout.channels() + " with no speaker stated";
        return new IllegalArgumentException("the audio has no channel " + name + "; it has "
                + (unnamed == 0 ? named : named.isEmpty() ? rest : named + ", and " + rest));
    }
}
