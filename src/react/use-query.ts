import { useMemo } from 'react'
import type { LiveQuery, QueryOptions, QueryState } from '../client/index.js'
import { queryKey } from '../client/records/queries.js'
import type { RecordData } from '../schema/records.js'
import { useClient } from './record-scope.js'
import { useLive } from './use-live.js'

export type UseQueryResult<T = RecordData> = QueryState<T> & Pick<LiveQuery<T>, 'loadMore' | 'refresh'>

/** The records of a collection, live and in order. Equal queries share one subscription; options may be inline. */
export function useQuery<T = RecordData>(collection: string, options: QueryOptions = {}): UseQueryResult<T> {
  const client = useClient()
  // biome-ignore lint/correctness/useExhaustiveDependencies: the key stands for the collection and the options
  const query = useMemo(() => client.query<T>(collection, options), [client, queryKey(collection, options)])
  const state = useLive(query)
  return useMemo(() => ({ ...state, loadMore: query.loadMore, refresh: query.refresh }), [state, query])
}
