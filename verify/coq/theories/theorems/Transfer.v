(** Taking a number from every fitness takes it from the mean fitness, and leaves the frequencies alone. *)

From CrowKimura Require Export Balance.

Lemma transfer {m lambda p} m' shift :
  equilibrium m lambda p -> size m' = size m ->
  (forall i, (0 <= i <= size m)%Z ->
     fitness m' i = fitness m i - shift /\ forward m' i = forward m i /\ backward m' i = backward m i) ->
  equilibrium m' (lambda - shift) p.
Proof.
  intros He E same. split; [rewrite E; apply He|]. split; [unfold total; rewrite E; apply He|].
  intros i Hi. apply row; [easy|]. rewrite E in Hi. generalize (balance He i Hi).
  unfold balanced, from_below, from_above. rewrite E. destruct (same i Hi) as (-> & -> & ->).
  compare_classes; try (destruct (same (i - 1)%Z) as (_ & -> & _); [lia|]);
    try (destruct (same (i + 1)%Z) as (_ & _ & ->); [lia|]); lra.
Qed.
