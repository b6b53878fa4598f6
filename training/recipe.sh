#!/usr/bin/env bash
# The stages of the two packaged models. Run it from the root of a clone:
#     training/recipe.sh DATA OUTPUT
# A stage whose file exists is passed over.
set -euo pipefail
data=$1 out=$2 python=${PYTHON:-python3}
mkdir -p "$out"

# FushaLab's terms are unclear, so nothing that ships learns from it.
excluded=$(compgen -G "$data/full/fushalab.*" >/dev/null && echo --exclude=fushalab || true)

default_model() {
  "$python" -m training --data "$data" --output "$out/$1" --labels training/model_labelled \
    $excluded --classical tashkeela van-dyck arramooz-phrases "${@:2}"
}

stage() {
  [ -e "$out/$2" ] || "$python" -m "training.$1" --data "$data" --output "$out/$2" "${@:3}"
}

# The first release's model is the start. Its own recipe is in its commit.
git show 699ab72:wilddiacs/engines/neural/default.model >"$out/released.model"

stage transformer adapter-1.model --neural "$out/released.model" --paces 1 1 0.5 \
  --passes corrections.tsv=0.6 written.txt=1 news.tsv=1 tashkeela-modern=0.15
stage transformer adapter-2.model --neural "$out/released.model" --paces 0.8 0.7 \
  --start "$out/adapter-1.model" --passes news.tsv=1 corrections.tsv=0.3 tashkeela-modern=0.1

default_model default-1 --start "$out/released.model" --tokens 6000000
first=$out/default-1/wilddiacs.model

stage transformer.mix teacher.model --start "$out/adapter-2.model" --neural "$first"
stage teach drawn.tsv --engine transformer --model "$out/teacher.model" --neural "$first" \
  --words ant-news=800000 khaleej-news=400000 gulf-laws=130000 wikipedia=170000 hindawi=200000
head -n 43000 "$out/drawn.tsv" >"$out/taught.tsv"
default_model default-2 --start "$first" --taught "$out/taught.tsv" --tokens 9000000 --fit_syntax
second=$out/default-2/wilddiacs.model

stage transformer adapter-3.model --neural "$first" --paces 0.55 0.35 0 \
  --start "$out/adapter-2.model" --passes news.tsv=1.2 corrections.tsv=0.6 written.txt=0.5 \
  tashkeela-modern=0.05 hindawi-vowelled=0.08
stage transformer.mix teacher-2.model --start "$out/adapter-3.model" --neural "$second"
stage teach taught-2.tsv --engine transformer --model "$out/teacher-2.model" --neural "$second" \
  --after "$out/taught.tsv" --seed 1 \
  --words hindawi=700000 wikipedia=400000 gulf-laws=200000 ant-news=400000
taught=(--taught "$out/taught.tsv" "$out/taught-2.tsv" --fit_syntax)
default_model default-3 --start "$second" "${taught[@]}" --tokens 18000000
cp "$out/default-3/wilddiacs.model" "$out/default.model"

stage transformer adapter-4.model --neural "$second" --paces 0.6 0.6 0.3 \
  --start "$out/teacher-2.model" --passes prose.tsv=1 verse.tsv=1 news.tsv=0.45 \
  corrections.tsv=0.3 hindawi-vowelled=0.1 tashkeela-modern=0.08
stage transformer adapter-5.model --neural "$second" --paces 0.45 0.3 0 \
  --start "$out/adapter-4.model" --passes prose.tsv=1.3 verse.tsv=1 news.tsv=0.8 \
  corrections.tsv=0.5 written.txt=1.5 hindawi-vowelled=0.15 tashkeela-modern=0.1
stage transformer.mix adapter.model --start "$out/adapter-5.model" --neural "$out/default.model"

echo "To ship them, copy default.model and adapter.model from $out to their engines' folders."
