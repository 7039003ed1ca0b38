package dev.polyband.formats.internal.flac;

import dev.polyband.formats.internal.VorbisComments;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** Makes the blocks that follow a FLAC file's STREAMINFO. */
final class FlacTags {
    private static final int MOST_BYTES = (1 << 24) - 1;
    private static final int NEAR_THE_START = 60_000;

    private FlacTags() {}

    /** Returns them all, with the last one marked, and adds a remark for any that does not fit. */
    static byte[] write(Tags tags, AudioInfo info, String mark, List<String> remarks) {
        List<Tags.Block> blocks = new ArrayList<>();
        if (tags.blocks().isEmpty()) {
            List<String> lines = VorbisComments.linesOf(tags);
            if (!lines.isEmpty()) {
                blocks.add(block(
                        FlacMetadata.COMMENTS, VorbisComments.EMPTY.with(lines).bytes()));
            }
            tags.pictures().forEach(picture -> blocks.add(block(FlacMetadata.PICTURE, VorbisComments.write(picture))));
        } else {
            tags.blocks().stream()
                    .filter(block -> block.place() == Tags.Place.BEFORE_AUDIO)
                    .forEach(blocks::add);
        }
        editComments(blocks, info, mark);
        if (blocks.removeIf(block -> block.data().length > MOST_BYTES)) {
            remarks.add("lacks a picture or tags of over 16 MB, which FLAC cannot hold");
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int i = 0; i < blocks.size(); i++) {
            int type = Integer.parseInt(blocks.get(i).name()) + (i == blocks.size() - 1 ? 128 : 0);
            bytes.writeBytes(ByteBuffer.allocate(4)
                    .putInt(type << 24 | blocks.get(i).data().length)
                    .array());
            bytes.writeBytes(blocks.get(i).data());
        }
        return bytes.toByteArray();
    }

    /** Returns where a cue sheet says that the audio ends: at its last track, which has no indexes. */
    static OptionalLong leadOut(Tags tags) {
        return tags.blocks().stream()
                .filter(block -> block.name().equals(String.valueOf(FlacMetadata.CUE_SHEET)))
                .mapToLong(block -> ByteBuffer.wrap(block.data()).getLong(block.data().length - 36))
                .findFirst();
    }

    private static Tags.Block block(int type, byte[] body) {
        return new Tags.Block(String.valueOf(type), Tags.Place.BEFORE_AUDIO, body);
    }

    /** Adds the mark, and the speaker layout unless the comments give that layout as they are. */
    private static void editComments(List<Tags.Block> blocks, AudioInfo info, String mark) {
        int index = blocks.stream().map(Tags.Block::name).toList().indexOf(String.valueOf(FlacMetadata.COMMENTS));
        VorbisComments comments = index < 0
                ? VorbisComments.EMPTY
                : VorbisComments.of(blocks.get(index).data(), 0);
        int mask = info.channelMask();
        if (mask != 0 && mask != FlacMetadata.mask(comments.lines(), info.channels())) {
            String line = VorbisComments.MASK + String.format("=0x%04X", mask);
            comments = comments.without(VorbisComments.MASK::equalsIgnoreCase).with(List.of(line));
        } else if (mark.isEmpty()) {
            return;
        }
        if (index >= 0) {
            blocks.remove(index);
        }
        int place = Math.max(0, index);
        int ahead = blocks.stream()
                .limit(place)
                .mapToInt(block -> 4 + block.data().length)
                .sum();
        blocks.add(
                ahead > NEAR_THE_START ? 0 : place,
                block(FlacMetadata.COMMENTS, comments.withEncoder(mark).bytes()));
    }
}
