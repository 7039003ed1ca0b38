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
            List<String> lines = VorbisComments.lines(tags);
            if (!lines.isEmpty()) {
                blocks.add(block(FlacMetadata.COMMENTS, VorbisComments.write(lines)));
            }
            tags.pictures().forEach(picture -> blocks.add(block(FlacMetadata.PICTURE, VorbisComments.write(picture))));
        } else {
            tags.blocks().stream()
                    .filter(block -> block.place() == Tags.Place.BEFORE_AUDIO)
                    .forEach(blocks::add);
        }
        stateLayout(blocks, info);
        if (!mark.isEmpty()) {
            int index = commentsAmong(blocks);
            byte[] comments = index < 0
                    ? VorbisComments.write(List.of())
                    : blocks.remove(index).data();
            int ahead = blocks.stream()
                    .limit(Math.max(0, index))
                    .mapToInt(block -> 4 + block.data().length)
                    .sum();
            blocks.add(
                    ahead > NEAR_THE_START ? 0 : Math.max(0, index),
                    block(FlacMetadata.COMMENTS, VorbisComments.withEncoder(comments, 0, mark)));
        }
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

    private static int commentsAmong(List<Tags.Block> blocks) {
        return blocks.stream().map(Tags.Block::name).toList().indexOf(String.valueOf(FlacMetadata.COMMENTS));
    }

    /** Adds the comment for the speaker layout, unless the comments give that layout as they are. */
    private static void stateLayout(List<Tags.Block> blocks, AudioInfo info) {
        int index = commentsAmong(blocks);
        List<String> lines = index < 0
                ? new ArrayList<>()
                : VorbisComments.lines(blocks.get(index).data(), 0);
        if (info.channelMask() == 0 || info.channelMask() == FlacMetadata.mask(lines, info.channels())) {
            return;
        }
        lines.removeIf(line -> line.regionMatches(true, 0, VorbisComments.MASK, 0, VorbisComments.MASK.length()));
        lines.add(VorbisComments.MASK + String.format("=0x%04X", info.channelMask()));
        if (index >= 0) {
            blocks.remove(index);
        }
        blocks.add(Math.max(0, index), block(FlacMetadata.COMMENTS, VorbisComments.write(lines)));
    }
}
