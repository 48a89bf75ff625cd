package io.seedplex.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.seedplex.graph.EdgeOp;
import io.seedplex.model.InputException;
import io.seedplex.model.Keyword;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.Limits;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventParserTest {
  @Test
  void idsAreExactTextAndKeywordsMatchInAnyCase() {
    assertThat(
            parse(
                "edge",
                "\uFEFF{'layer':'x','source':1234567890123456789012,'target':'007','op':'ADD','weight':null,'time':'1970-01-01T01:00:01+01:00','extra':{'a':[1]}}"))
        .isEqualTo(new Event.Edge("x", EdgeOp.ADD, "1234567890123456789012", "007", 1, 1000));
    assertThat(parse("edge", "{'layer':'x','source':'a','target':'b'}"))
        .isEqualTo(new Event.Edge("x", EdgeOp.SET, "a", "b", 1, 42));
    assertThat(parse("layer", "{'layer':'x','model':'ic'}"))
        .isEqualTo(new Event.DeclareLayer(LayerDefinition.defaults("x")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      edge    | {'layer':'x','source':'a'}                              | needs the field target
      edge    | {'layer':'x','source':'a','target':''}                  | target is empty
      edge    | {'layer':'x','source':1.5,'target':'b'}                 | source must be text or a whole number
      edge    | {'layer':'x','source':'\\ud800','target':'b'}           | source is not valid Unicode
      edge    | {'layer':'x\\n','source':'a','target':'b'}              | control character
      edge    | {'layer':'x','source':'a','target':'b','weight':NaN}    | weight must be a finite number
      edge    | {'layer':'x','source':'a','target':'b','weight':1e999}  | weight must be a finite number
      edge    | {'layer':'x','source':'a','target':'b','weight':-1}     | at least 0
      edge    | {'layer':'x','source':'a','target':'b','weight':'2,5'}  | weight must be a number
      edge    | {'layer':'x','source':'a','target':'b','weight':'-2'}   | at least 0
      edge    | {'layer':'x','source':1,'target':2,'__deleted':'true'}  | "__deleted" says that this is a deletion
      edge    | {'layer':'x','source':1,'target':2,'op':'set','isDeleted':1}   | "op":"remove"
      edge    | {'layer':'x','source':1,'target':2,'deleted_at':'2027-03-01'}  | "deleted_at" says
      edge    | {'layer':'x','source':1,'target':2,'action':'DELETE'}   | "action" says
      edge    | {'layer':'x','source':1,'target':2,'__op':'d'}          | "__op" says
      overlap | {'a':{'layer':'x','id':1},'b':{'layer':'y','id':2},'deleted':true} | "op":"unlink"
      account | {'layer':'x','id':'1','event':'user.deleted'}           | "event" says
      adoption| {'layer':'x','id':'1','item':'hat','op':'remove'}       | cannot be taken back
      edge    | {'schema':{},'payload':{'layer':'x'}}                   | schemas.enable=false
      edge    | {'before':null,'after':{},'source':{},'op':'c'}         | Debezium change event
      account | {'schema':{},'payload':{'after':{},'op':'c'}}           | Debezium change event
      edge    | {'specversion':'1.0','data':{'layer':'x'}}              | CloudEvent
      edge    | {'LAYER':'x','SOURCE':'a','TARGET':'b'}                 | "LAYER" must be in lower case
      edge    | {'id':7,'events':[{'layer':'x'}]}                       | wrapped in the field "events"
      edge    | '{\\'layer\\':\\'x\\'}'                                 | serialized twice
      overlap | {'b':{'layer':'x','id':'1'}}                            | needs the field a
      edge    | {'layer':'x','source':'a','target':'b','op':'put'}      | one of set, add, remove
      edge    | {'layer':'x','source':'a','target':'b','time':'today'}  | ISO 8601
      edge    | {'layer':'x','source':'a','target':'b'}{}               | one JSON array
      layer   | {'layer':'x','modle':'LT'}                              | unknown field "modle"
      layer   | {'layer':'x','model':'SIR'}                             | model must be one of
      layer   | {'layer':'x','weights':1.5}                             | weights must be
      layer   | {'layer':'x','halfLife':30}                             | halfLife must be a length of time
      layer   | {'layer':'x','layer':'y'}                               | Duplicate field
      overlap | {'a':{'layer':'x','id':'1'},'b':'2'}                    | b must be a JSON object
      account | {'layer':'x','id':'1','cost':-1}                        | cost must be
      account | {'layer':'x','id':'1','tags':'de'}                      | tags must be an array
      account | {'layer':'x','id':'1','addTags':['de']}                 | addTags and removeTags need
      account | {'layer':'x','id':'1','op':'set','removeTags':['de']}   | addTags and removeTags need
      account | {'layer':'x','id':'1','op':'erase','scope':'all'}       | one of account, person
      """)
  void aRefusalNamesItsCause(String type, String json, String cause) {
    assertThatThrownBy(() -> parse(type, json))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {'seedCount':0}                        | seedCount must be a whole number from 1
      {'seedCount':10001}                    | limit of 10000
      {'seedCount':2.5}                      | whole number
      {'campaign':'.'}                       | campaign cannot be "."
      {'id':'..'}                            | id cannot be ".."
      {'epsilon':0}                          | epsilon must be
      {'stability':2}                        | from 0 to 1
      {'asOf':'2027-02-30T09:00Z'}           | ISO 8601
      {'layers':[]}                          | layers is empty
      {'include':{'ids':[]}}                 | unknown field "ids" in include
      {'overrides':{'x':{'edges':'a'}}}      | unknown field "edges"
      []                                     | must be a JSON object
      """)
  void aCommandsRefusalNamesItsCause(String json, String cause) {
    assertThatThrownBy(() -> CommandParser.parse(json.replace('\'', '"')))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"09:00", "09:00:00z", "10:00+01", "10:00:00+0100", "03:30:00.0-05:30"})
  void aTimeMayHaveAnyOffsetOfIso8601(String time) {
    assertThat(CommandParser.parse("{\"asOf\":\"2027-03-01T" + time + "\"}").asOf())
        .hasToString("2027-03-01T09:00:00Z");
  }

  @Test
  void seedCountHasADefaultOnlyWithoutACostLimit() {
    assertThat(CommandParser.parse("{}").seedCount()).isEqualTo(10);
    assertThat(CommandParser.parse("{\"maxCost\":5}").seedCount()).isNull();
  }

  @Test
  void nestingAndIdsAreAcceptedUpToTheirLimits() {
    IntFunction<String> nested =
        depth ->
            "{'layer':'x','source':'a','target':'b','x':"
                + "[".repeat(depth - 1)
                + "]".repeat(depth - 1)
                + "}";
    assertThat(parse("edge", nested.apply(Limits.JSON_DEPTH))).isNotNull();
    assertThatThrownBy(() -> parse("edge", nested.apply(Limits.JSON_DEPTH + 1)))
        .hasMessageContaining("nesting depth")
        .hasMessageContaining("32");
    assertThat(parse("account", "{'layer':'x','id':'" + "é".repeat(512) + "'}")).isNotNull();
    assertThatThrownBy(() -> parse("account", "{'layer':'x','id':'a" + "é".repeat(512) + "'}"))
        .hasMessageContaining("limit of 1024 bytes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[{}", "[{}] x", "[{}}", "[\"]"})
  void anArrayWithoutAClearEndIsRefusedWhole(String value) {
    assertThatThrownBy(() -> EventSplitter.split(value.getBytes(UTF_8)))
        .hasMessageContaining("not valid JSON");
  }

  @ParameterizedTest
  @ValueSource(strings = {"100ms", "often", "* * *", "61 * * * *", "0 0 30 2 *"})
  void aScheduleThatCannotRunIsRefused(String schedule) {
    assertThatThrownBy(() -> Schedule.parse(schedule, null))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("schedule");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'__deleted':'false'",
        "'deleted_at':null",
        "'deleted':0",
        "'action':'like'",
        "'op':'set','action':'delete'",
        "'old':{'deleted':true}"
      })
  void anIgnoredFieldThatMarksNoDeletionChangesNothing(String field) {
    assertThat(
            parse("edge", "{'layer':'x','source':'a','target':'b','weight':'2.50'," + field + "}"))
        .isEqualTo(new Event.Edge("x", EdgeOp.SET, "a", "b", 2.5, 42));
  }

  @Test
  void aRemovalMayAlsoSaySoInAnIgnoredField() {
    assertThat(
            parse("edge", "{'layer':'x','source':'a','target':'b','op':'remove','deleted':true}"))
        .isEqualTo(new Event.Edge("x", EdgeOp.REMOVE, "a", "b", 1, 42));
  }

  @Test
  void aFramedValueIsRefusedWithItsSchemaId() {
    byte[] framed = {0, 0, 0, 1, 7, 2, 'x'};
    assertThatThrownBy(() -> EventParser.parse(Event.Type.EDGE, framed, 0))
        .hasMessageContainingAll("Schema Registry", "263");
  }

  private static Event parse(String type, String json) {
    return EventParser.parse(
            Keyword.parse(Event.Type.class, "type", type),
            json.replace('\'', '"').getBytes(UTF_8),
            42)
        .event();
  }
}
