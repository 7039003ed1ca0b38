package dev.polyband.io.internal.tags;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** ID3's names for frames and its numbers for genres. */
public final class Id3Names {
    /** The field, its frame in ID3v2.4, and its frames in older versions. */
    private static final String FRAMES = """
            TITLE TIT2 TT2, ARTIST TPE1 TP1, ALBUM TALB TAL, ALBUMARTIST TPE2 TP2, DATE TDRC TYER TYE, \
            TRACKNUMBER TRCK TRK, DISCNUMBER TPOS TPA, GENRE TCON TCO, COMPOSER TCOM TCM, COPYRIGHT TCOP TCR, \
            CONDUCTOR TPE3 TP3, REMIXER TPE4 TP4, LYRICIST TEXT TXT, GROUPING TIT1 TT1, SUBTITLE TIT3 TT3, \
            BPM TBPM TBP, KEY TKEY TKE, LANGUAGE TLAN TLA, PUBLISHER TPUB TPB, ISRC TSRC TRC, \
            ENCODED_BY TENC TEN, COMPILATION TCMP TCP, MEDIA TMED TMT, MOOD TMOO, ORIGINALDATE TDOR TORY TOR, \
            RELEASEDATE TDRL, ORIGINALARTIST TOPE TOA, ORIGINALALBUM TOAL TOT, DISCSUBTITLE TSST, \
            ALBUMSORT TSOA TSA, ARTISTSORT TSOP TSP, TITLESORT TSOT TST, ALBUMARTISTSORT TSO2 TS2, \
            COMPOSERSORT TSOC TSC, WEBSITE WOAR WAR""";

    private static final List<String> GENRES = List.of("""
            Blues,Classic Rock,Country,Dance,Disco,Funk,Grunge,Hip-Hop,Jazz,Metal,New Age,Oldies,Other,Pop,R&B,Rap,\
            Reggae,Rock,Techno,Industrial,Alternative,Ska,Death Metal,Pranks,Soundtrack,Euro-Techno,Ambient,Trip-Hop,\
            Vocal,Jazz+Funk,Fusion,Trance,Classical,Instrumental,Acid,House,Game,Sound Clip,Gospel,Noise,\
            Alt. Rock,Bass,Soul,Punk,Space,Meditative,Instrumental Pop,Instrumental Rock,Ethnic,Gothic,Darkwave,\
            Techno-Industrial,Electronic,Pop-Folk,Eurodance,Dream,Southern Rock,Comedy,Cult,Gangsta Rap,Top 40,\
            Christian Rap,Pop/Funk,Jungle,Native American,Cabaret,New Wave,Psychedelic,Rave,Showtunes,Trailer,Lo-Fi,\
            Tribal,Acid Punk,Acid Jazz,Polka,Retro,Musical,Rock & Roll,Hard Rock,Folk,Folk-Rock,National Folk,Swing,\
            Fast-Fusion,Bebop,Latin,Revival,Celtic,Bluegrass,Avantgarde,Gothic Rock,Progressive Rock,\
            Psychedelic Rock,Symphonic Rock,Slow Rock,Big Band,Chorus,Easy Listening,Acoustic,Humour,Speech,Chanson,\
            Opera,Chamber Music,Sonata,Symphony,Booty Bass,Primus,Porn Groove,Satire,Slow Jam,Club,Tango,Samba,\
            Folklore,Ballad,Power Ballad,Rhythmic Soul,Freestyle,Duet,Punk Rock,Drum Solo,A Cappella,Euro-House,\
            Dance Hall,Goa,Drum & Bass,Club-House,Hardcore,Terror,Indie,BritPop,Afro-Punk,Polsk Punk,Beat,\
            Christian Gangsta Rap,Heavy Metal,Black Metal,Crossover,Contemporary Christian,Christian Rock,Merengue,\
            Salsa,Thrash Metal,Anime,JPop,Synthpop""".split(",", -1));

    static final Map<String, String> FIELD_OF_FRAME = new HashMap<>();
    static final Map<String, String> FRAME_OF_FIELD = new HashMap<>();

    static {
        for (String row : FRAMES.split(", ", -1)) {
            List<String> words = List.of(row.split(" ", -1));
            FRAME_OF_FIELD.put(words.get(0), words.get(1));
            words.stream().skip(1).forEach(frame -> FIELD_OF_FRAME.put(frame, words.get(0)));
        }
    }

    private Id3Names() {}

    /** Spells out a genre such as {@code 17} or {@code (17)}. Any words after the number are the better name. */
    public static String genre(String text) {
        Matcher number = Pattern.compile("\\((\\d{1,3})\\)(.*)|(\\d{1,3})").matcher(text);
        if (!number.matches()) {
            return text;
        }
        if (number.group(2) != null && !number.group(2).isEmpty()) {
            return number.group(2).startsWith("(") ? text : number.group(2);
        }
        int index = Integer.parseInt(number.group(number.group(1) == null ? 3 : 1));
        return index < GENRES.size() ? GENRES.get(index) : text;
    }
}
