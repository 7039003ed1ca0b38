package dev.polyband.panel;

import com.illposed.osc.OSCMessage;
import com.illposed.osc.OSCParseException;
import com.illposed.osc.OSCParser;
import com.illposed.osc.OSCSerializerAndParserBuilder;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/** Takes packets apart. The parser gets one message at a time, since it gives up a whole bundle for one that it cannot read. */
final class OscPackets {
    private static final ByteBuffer BUNDLE =
            StandardCharsets.US_ASCII.encode("#bundle\0").asReadOnlyBuffer();
    private static final int BUNDLE_HEAD_BYTES = 16;
    private static final int MOST_DEPTH = 64;
    private static final String MALFORMED = "a malformed packet";

    private final OSCParser parser = new OSCSerializerAndParserBuilder().buildParser();
    private final Consumer<OSCMessage> take;
    private final Consumer<String> drop;

    OscPackets(Consumer<OSCMessage> take, Consumer<String> drop) {
        this.take = take;
        this.drop = drop;
    }

    /** Returns a reason for dropping a message, behind as much of its address as suits a line. */
    static String about(String address, String reason) {
        return address.substring(0, Math.min(address.length(), 60)) + ": " + reason;
    }

    void unpack(ByteBuffer packet) {
        unpack(packet.slice(), 0);
    }

    private void unpack(ByteBuffer packet, int depth) {
        if (packet.limit() < BUNDLE_HEAD_BYTES
                || !packet.slice(0, BUNDLE.limit()).equals(BUNDLE)) {
            read(packet);
            return;
        }
        for (int at = BUNDLE_HEAD_BYTES; at < packet.limit(); ) {
            int room = packet.limit() - at - Integer.BYTES;
            int size = room > 0 ? packet.getInt(at) : -1;
            if (size < 0 || size > room || depth == MOST_DEPTH) {
                drop.accept(MALFORMED);
                return;
            }
            unpack(packet.slice(at + Integer.BYTES, size), depth + 1);
            at += Integer.BYTES + size;
        }
    }

    private void read(ByteBuffer message) {
        String[] head =
                StandardCharsets.UTF_8.decode(message.duplicate()).toString().split("\0+", 3);
        if (head.length < 2 || !head[0].startsWith("/")) {
            drop.accept(MALFORMED);
        } else if (head[0].matches("(?s).*([*?\\[{]|//).*")) {
            drop.accept(about(head[0], "an address takes no wildcards"));
        } else if (!head[1].matches(",[ihfdsSTF]")) {
            // This also keeps blobs from the parser, which would allocate whatever size they claim.
            drop.accept(about(head[0], "a message takes one number, word, true or false"));
        } else {
            try {
                take.accept((OSCMessage) parser.convert(message));
            } catch (OSCParseException | RuntimeException e) {
                drop.accept(about(head[0], "it is malformed"));
            }
        }
    }
}
