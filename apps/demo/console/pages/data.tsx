import { call } from "../api.js";
import { formatCount } from "../format.js";
import { useLoad } from "../hooks.js";
import { Picker } from "../parts/picker.js";
import { Await, Empty } from "../parts/states.js";
import type { Table } from "../table.js";
import { TableView } from "./table-view.js";

async function loadCatalogue() {
  const tables = await call<Table[]>("hdb/v1/tables");
  const hasPartitions = tables.some(({ kind }) => kind === "partitioned");
  // The partitioned tables are what people come for.
  tables.sort((a, b) => Number(b.kind === "partitioned") - Number(a.kind === "partitioned"));
  return { tables, partitions: hasPartitions ? await call<string[]>("hdb/v1/partitions") : [] };
}

function describe({ name, kind, rows }: Table): [string, string] {
  return [name, `${rows === null ? "damaged" : `${formatCount(rows)} rows`} · ${kind}`];
}

export function DataPage({ database }: { database: string }) {
  const catalogue = useLoad(loadCatalogue, []);
  const empty = <Empty title="No tables to show">No grant lets you read a table of {database}, or it has none.</Empty>;
  return (
    <Await loaded={catalogue}>
      {({ tables, partitions }) => (
        <Picker
          label="Tables"
          items={tables}
          idOf={({ name }) => name}
          initial="trade"
          describe={describe}
          empty={empty}
        >
          {(table) => <TableView table={table} partitions={table.kind === "partitioned" ? partitions : []} />}
        </Picker>
      )}
    </Await>
  );
}
