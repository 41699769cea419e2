(** The checker for a mean fitness whose proof crosses wells, barriers or dominant ranges, and its soundness. *)

From CrowKimura Require Export Legs Checker.
From CrowKimura Require Import Existence.

Notation Accepted := Checker.Accepted (only parsing).

(** For the upper bound, the window's right closure holds above the class [start], the legs lead down from there, and
    its left closure holds below the class where they end. The lower bound comes from the well, or else the window. *)
Record route := Route { window : plan; start : Z; legs : list leg; summit : option well }.

Section OneRoute.
  Variables (N : Z) (l : landscape) (mu mu_back : number) (r : route) (bits : bigZ) (c : chain).
  Local Notation w := (window r).

  Definition refutes_above (x : float) : option unit :=
    require ((0 <=? start r) && (start r <=? N))%Z in
    let? o := close bits c x (right_closure w) (start r) in
    let entry := hi (sub bits (forward_at c (start r)) (point (least_drain o))) in
    let? (k, v) := travel bits N l mu mu_back c x (legs r) (start r) entry in
    let? o := close bits (mirror_chain c) x (left_closure w) (N - k) in
    let? F := fitness_over c k k in
    let rightward := sub bits (forward_at c k) (point v) in
    require is_nonneg (lo (add bits (add bits (sub bits (point x) F) rightward) (point (least_drain o)))) in Some tt.

  Definition reaches_lower (bound : number) : bool :=
    match summit r with
    | Some hollow =>
        if (0 <? centre hollow - reach hollow)%Z && (0 <? reach hollow)%Z && (centre hollow + reach hollow <? N)%Z
        then if refutes bits N l mu mu_back c false (hi (enclose bits bound)) hollow zero zero then true else false
        else false
    | None => if fits_in N w then proves_lower N l w bits c bound else false
    end.

  Definition follow_route (low high : number) extras : verdict :=
    unless reaches_lower low answer LowerBoundFails;
    unless refutes_above (lo (enclose bits high)) answer UpperBoundFails;
    settle N (fittest w) bits c (Interval (lo (enclose bits low)) (hi (enclose bits high))) (fun _ => None) [] extras.

  Local Notation m := (model_of N l (PerSite mu mu_back)).
  Context {lambda : R} {p : Z -> R} (Hc : describes c m) (Hm : irreducible m) (He : equilibrium m lambda p).

  Lemma refutes_above_ok (x : float) : x < lambda -> whenever (refutes_above x) (fun _ => False).
  Proof.
    intros Hx. apply whenever_require. intros [?%Z.leb_le ?%Z.leb_le]%andb_prop.
    eapply whenever_bind; [apply (close_ok bits c x Hc Hm He); [lra | now split]|]. intros o [Ho _].
    eapply whenever_bind.
    { apply (travel_ok bits N l mu mu_back c x Hc Hm He Hx); [easy|].
      apply Rle_trans with (forward m (start r) - least_drain o); [unfold backflow; lra|].
      apply sub_ok; [apply Hc | apply point_ok]. }
    intros [k v] [Hk Hv]. eapply whenever_bind.
    { apply (close_ok bits _ x (mirror_chain_ok Hc) (mirror_irreducible Hm) (mirror_equilibrium Hm He)); [lra|].
      simpl. lia. }
    intros o' [Ho' _]. apply (whenever_bind (fitness_over_ok Hc k k k ltac:(lia))). intros F HF.
    apply whenever_require. intros G. pose proof (forward_at_ok Hc k).
    apply (@nonneg_ok (x - fitness m k + (forward m k - v) + least_drain o')) in G; [|auto 6 with enclosure].
    generalize (twist_drains He k Hk). change (size m) with N in *. unfold backflow in Hv. cbn [whenever]. lra.
  Qed.

  Lemma reaches_lower_ok bound : reaches_lower bound = true -> value bound <= lambda.
  Proof.
    unfold reaches_lower, fits_in. destruct (summit r) as [hollow|]; (destruct andb eqn:E; [|easy]);
      rewrite !andb_true_iff, ?Z.ltb_lt, ?Z.leb_le in E.
    - generalize (refutes_ok bits N l mu mu_back c false (hi (enclose bits bound)) hollow Hc Hm He zero zero).
      destruct refutes; [intros H _ | easy]. apply Rnot_lt_le. intros Hx. destruct (enclose_ok bits bound).
      destruct (shares Hm He (centre hollow - reach hollow - 1)) as (_ & Hfirst & _); [simpl; lia|].
      destruct (shares Hm He (centre hollow + reach hollow)) as (Hlast & _); [simpl; lia|].
      rewrite Z.sub_add in Hfirst. apply H; rewrite ?zero_real; lra.
    - apply (proves_lower_ok N l w bits c (m := m) eq_refl eq_refl Hc Hm He); lia.
  Qed.

  Lemma follow_route_ok low high extras :
    follow_route low high extras = Accepted ->
    within low high lambda /\ frequencies p [] /\ summaries m lambda p extras.
  Proof.
    unfold follow_route. destruct reaches_lower eqn:L; [apply reaches_lower_ok in L | easy].
    generalize (refutes_above_ok (lo (enclose bits high))). destruct refutes_above; [intros U%Rnot_lt_le | easy].
    destruct (enclose_ok bits low), (enclose_ok bits high). intros settled. split; [split; lra|]. revert settled.
    apply (settle_ok N _ _ _ (m := m) eq_refl Hc He); [split; cbn [lo hi]; lra | easy].
  Qed.
End OneRoute.

Definition check N l mu mu_back (lower upper : number) extras (low high : number) (routes : list route) : verdict :=
  unless is_irreducible N (PerSite mu mu_back) answer BadRates;
  unless holds LessEqual lower low && holds LessEqual high upper answer ClaimNarrowerThanBracket;
  in_turn (fun r =>
    let bits := BigZ.of_Z (precision (window r)) in
    follow_route N l mu mu_back r bits (chain_of bits N l (PerSite mu mu_back)) low high extras) routes.

Theorem check_sound N l mu mu_back lower upper extras low high routes :
  check N l mu mu_back lower upper extras low high routes = Accepted ->
  certified (model_of N l (PerSite mu mu_back)) lower upper [] extras.
Proof.
  unfold check. destruct is_irreducible eqn:Hm; [apply (is_irreducible_ok N l) in Hm | easy].
  destruct andb eqn:B; [apply andb_prop in B as [?%holds_ok ?%holds_ok] | easy].
  intros [r accepted]%in_turn_ok. split; [now apply equilibrium_exists|]. intros lambda p He.
  destruct (follow_route_ok _ _ _ _ _ _ _ (chain_of_ok _ _ _ _) Hm He _ _ _ accepted) as [[] ?].
  split; [split; lra | easy].
Qed.
