// Most of these tests wait for a server or a browser, so more of them run at once than there are cores.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]
