"""Writes seeded random graphs with pandas, networkx, igraph and scipy, on their default settings.

Usage: write-graphs.py FOLDER FIRST_SEED COUNT. It prints a JSON list of the files, each with the graph
that it holds: by the names that the file gives its vertices, and with signs if it has them.
"""
import json
import random
import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

folder, first_seed, count = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
files = []


def random_graph(seed):
    """Small or beyond the rows that a layout is judged on, with or without hubs, named by numbers or words."""
    rng = random.Random(seed)
    size = rng.choice([12, 40, 300])
    if seed % 3:
        graph = nx.gnm_random_graph(size, 3 * size, seed=seed)
    else:
        graph = nx.barabasi_albert_graph(size, 3, seed=seed)
    graph.remove_nodes_from(list(nx.isolates(graph)))
    graph = nx.convert_node_labels_to_integers(graph)
    for a, b in graph.edges:
        graph[a][b]["weight"] = rng.choice([-2, -1, 1, 1, 3])
    if seed % 2:
        graph = nx.relabel_nodes(graph, lambda v: rng.choice(["ash", "elm", "Öak", "yew"]) + str(v))
    return graph


for seed in range(first_seed, first_seed + count):
    graph = random_graph(seed)
    position = {vertex: at for at, vertex in enumerate(graph)}

    def write(name, writer, naming=str, signed=True):
        path = f"{folder}/{seed}-{name}"
        writer(path)
        edges = [[str(naming(a)), str(naming(b)), w if signed else 1] for a, b, w in graph.edges(data="weight")]
        files.append({"path": path, "signed": signed, "edges": edges})

    def dump(data):
        return lambda path: open(path, "w").write(json.dumps(data))

    table = nx.to_pandas_edgelist(graph)
    named = table.set_axis(["user", "friend", "rating"], axis=1)
    shuffled = named.sample(frac=1, random_state=seed).assign(when=pd.Timestamp("2021-03-04 05:06"))
    frames = {"edges": table, "named": named, "shuffled": shuffled, "bare": pd.DataFrame(table.values.tolist())}
    for kind, frame in frames.items():
        write(f"pandas-{kind}.csv", frame.to_csv)
        write(f"pandas-{kind}.json", frame.to_json)
    write("pandas-pairs.csv", named[["user", "friend"]].to_csv, signed=False)
    write("pandas-plain.csv.gz", lambda path: named.to_csv(path, index=False))
    write("pandas-tabs.tsv", lambda path: named.to_csv(path, sep="\t"))
    write("pandas-lines.jsonl", lambda path: named.to_json(path, orient="records", lines=True))
    for orient in ["records", "split", "table", "index", "values"]:
        write(f"pandas-{orient}.json", lambda path: named.to_json(path, orient=orient))
    matrix = nx.to_pandas_adjacency(graph)
    write("pandas-matrix.csv", matrix.to_csv)
    write("pandas-matrix-plain.csv", lambda path: matrix.to_csv(path, index=False))

    for kind in ["edgelist", "weighted_edgelist", "multiline_adjlist", "graphml", "gexf"]:
        write(f"networkx.{kind}", lambda path: getattr(nx, f"write_{kind}")(graph, path))
    write("networkx.adjlist", lambda path: nx.write_adjlist(graph, path), signed=False)
    write("networkx.gml", lambda path: nx.write_gml(graph, path), position.get)
    write("networkx.net", lambda path: nx.write_pajek(graph, path))
    write("networkx-multi.graphml", lambda path: nx.write_graphml(nx.MultiGraph(graph), path))
    for kind in ["node_link", "adjacency", "cytoscape"]:
        write(f"networkx-{kind}.json", dump(getattr(nx, f"{kind}_data")(graph)))

    other = igraph.Graph.TupleList(((str(a), str(b), w) for a, b, w in graph.edges(data="weight")), weights=True)
    number = lambda vertex: other.vs.find(name=str(vertex)).index
    write("igraph.edges", other.write_edgelist, number, signed=False)
    write("igraph.ncol", other.write_ncol)
    write("igraph.lgl", other.write_lgl)
    write("igraph.graphml", other.write_graphml, lambda vertex: f"n{number(vertex)}")
    write("igraph.graphmlz", other.write_graphmlz, lambda vertex: f"n{number(vertex)}")
    write("igraph.gml", other.write_gml, number)
    write("igraph.net", other.write_pajek, lambda vertex: number(vertex) + 1)
    write("igraph.adjacency", other.write_adjacency, number, signed=False)
    write("igraph-frame.csv", other.get_edge_dataframe().to_csv, number)

    dense = nx.to_numpy_array(graph)
    from_one = lambda vertex: position[vertex] + 1
    write("scipy-sparse.mtx", lambda path: scipy.io.mmwrite(path, scipy.sparse.coo_matrix(dense)), from_one)
    write("scipy-upper.mtx", lambda path: scipy.io.mmwrite(path, scipy.sparse.triu(dense)), from_one)
    write("scipy-dense.mtx", lambda path: scipy.io.mmwrite(path, dense), from_one)
    write("numpy.txt", lambda path: np.savetxt(path, dense), position.get)

print(json.dumps(files))
